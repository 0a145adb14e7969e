using System.IO.Compression;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Report.Shapes;

namespace AdsPipeline.Report.Maps;

/// <summary>
/// One value a square, as a byte. Code 0 is exactly zero, and code <see cref="Steps"/> is <see cref="Top"/>.
/// Nothing above zero is rounded down to code 0, so the least density stays on the map. Web/map/raster.js reads it.
/// </summary>
/// <param name="Kind">forest, density, corrected, higher, lower, hotspots or risk.</param>
/// <param name="StepsPerDecade">For a logarithmic scale, on which code 1 stands for anything below code 2; null for a linear one.</param>
/// <param name="Codes">Row by row from the north, compressed with zlib.</param>
internal sealed record MapLayer(string Kind, string? Agent, Grid Grid, double Top, int Steps, int? StepsPerDecade, byte[] Codes)
{
    public const string FileName = "layers.json";

    /// <summary>Three decades, each value within 6%.</summary>
    private const int LogStepsPerDecade = 20, LogSteps = (3 * LogStepsPerDecade) + 2;

    public static MapLayer Linear(string kind, string? agent, Grid grid, ReadOnlySpan<float> values, double top, int steps) =>
        new(kind, agent, grid, top, steps, null, Encode(values, steps, value => value / top * steps));

    public static MapLayer Logarithmic(string kind, string? agent, Grid grid, ReadOnlySpan<float> values, double top) => new(
        kind, agent, grid, top, LogSteps, LogStepsPerDecade,
        Encode(values, LogSteps, value => LogSteps + (LogStepsPerDecade * Math.Log10(value / top))));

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
        return PackedNumbers.Compress(codes, ZLibCompressionStrategy.RunLengthEncoding);
    }
}
