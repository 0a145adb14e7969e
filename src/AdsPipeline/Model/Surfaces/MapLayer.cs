using System.IO.Compression;
using System.Numerics.Tensors;
using AdsPipeline.Engine.Compression;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Model.Surfaces;

/// <summary>
/// One value a square, as a byte. Code 0 is exactly zero, and code <see cref="Steps"/> is <see cref="Top"/>.
/// Nothing above zero is rounded down to code 0, so the least density stays on the map.
/// The report's Web/map/raster.js reads it.
/// </summary>
/// <param name="Kind">forest, density, corrected, higher, lower, hotspots or risk.</param>
/// <param name="StepsPerDecade">For a logarithmic scale, on which code 1 stands for anything below code 2; null for a linear one.</param>
/// <param name="Codes">Row by row from the north, compressed with zlib.</param>
internal sealed record MapLayer(string Kind, string? Agent, Grid Grid, double Top, int Steps, int? StepsPerDecade, byte[] Codes)
{
    /// <summary>Three decades, each value within 6%.</summary>
    private const int LogStepsPerDecade = 20, LogSteps = (3 * LogStepsPerDecade) + 2;

    public static MapLayer Linear(string kind, string? agent, Grid grid, ReadOnlySpan<float> values, double top, int steps) =>
        new(kind, agent, grid, top, steps, null, Encode(values, steps, value => value / top * steps));

    public static MapLayer Logarithmic(string kind, string? agent, Grid grid, ReadOnlySpan<float> values, double top) => new(
        kind, agent, grid, top, LogSteps, LogStepsPerDecade,
        Encode(values, LogSteps, value => LogSteps + (LogStepsPerDecade * Math.Log10(value / top))));

    /// <summary>On a logarithmic scale up to their peak; null if none is above zero.</summary>
    public static MapLayer? OfPositive(string kind, string agent, Grid grid, ReadOnlySpan<float> values) =>
        TensorPrimitives.Max(values) is > 0 and var peak ? Logarithmic(kind, agent, grid, values, peak) : null;

    private static byte[] Encode(ReadOnlySpan<float> values, int steps, Func<float, double> scale)
    {
        var codes = new byte[values.Length];
        for (var square = 0; square < codes.Length; square++)
        {
            if (values[square] > 0)
            {
                codes[square] = (byte)Math.Clamp(Math.Round(scale(values[square])), 1, steps);
            }
        }

        // Maps are runs of one code between stretches that never repeat, so looking for longer matches would only take time.
        return Zlib.Compress(codes, ZLibCompressionStrategy.RunLengthEncoding);
    }
}
