using System.Collections.Concurrent;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>A raster's compressed tiles where no cell was compared. They show only which cells are at risk. Empty if none is.</summary>
internal sealed class UntouchedTiles : ConcurrentDictionary<CellBox, byte[]>;

/// <summary>
/// Writes a test's p-values, with no data where a cell was not tested. Band 1 is always each cell's own p-value for being hot.
/// </summary>
internal static class PValueRaster
{
    /// <param name="tested">The grid of the test, which lies within the raster's.</param>
    /// <param name="result">Null where no cell is at risk.</param>
    /// <param name="untouched">Shared by the tests that have the same grids and risk.</param>
    public static void Write(
        string path, Grid grid, Crs crs, Grid tested, HotSpotResult? result, HotSpotSettings settings, UntouchedTiles untouched)
    {
        var bands = Bands(result, settings).ToList();
        using var writer =
            new GeoTiffWriter<float>(path, grid, crs, [.. bands.Select(band => new RasterBand(band.Name))], float.NaN, Tiling.Size);
        var origin = tested.Locate(grid);
        var values = new float[Tiling.Cells];
        ReadOnlySpan<byte> Compress(TailResult tail, bool adjusted, CellBox window)
        {
            Array.Fill(values, float.NaN);
            return tail.CopyTo(window, adjusted, values, Tiling.Size) ? writer.Compress(values) : [];
        }

        foreach (var (index, (_, tail, adjusted)) in bands.Index())
        {
            foreach (var tile in tail is null ? [] : grid.All.Blocks(Tiling.Size))
            {
                var window = new CellBox(tile.Column + origin.Column, tile.Row + origin.Row, tile.Columns, tile.Rows);
                var compressed = tail!.HasCompared(window)
                    ? Compress(tail, adjusted, window)
                    : untouched.GetOrAdd(window, _ => Compress(tail, adjusted, window).ToArray());
                writer.WriteCompressed(tile.Column / Tiling.Size, tile.Row / Tiling.Size, compressed, index + 1);
            }
        }

        writer.Complete();
        RasterStyle.Write(path, Colours(settings.Alpha), discrete: true);
    }

    private static IEnumerable<(string Name, TailResult? Tail, bool Adjusted)> Bands(HotSpotResult? result, HotSpotSettings settings) =>
        from isCold in (bool[])(settings.ColdSpots ? [false, true] : [false])
        from adjusted in (bool[])(settings.Control == ErrorControl.None ? [false] : [false, true])
        select ($"{(adjusted ? "adjusted " : "")}p-value{(isCold ? " (cold)" : "")}", isCold ? result?.Cold : result?.Hot, adjusted);

    private static IEnumerable<ColourStop> Colours(double alpha) =>
    [
        new(alpha, "#b2182b", $"cell's own p ≤ {alpha}"),
        .. alpha < 0.05 ? [new ColourStop(0.05, "#f4a582", "cell's own p ≤ 0.05")] : Array.Empty<ColourStop>(),
        new(1, "#f7f7f7", "other cells", Transparent: true),
    ];
}
