using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surfaces;

namespace AdsPipeline.Stages.Patterns.HotSpotTrends;

/// <summary>The cells whose centres lie in a region, as ascending runs. Regions may overlap.</summary>
/// <param name="Name">Null for the whole grid.</param>
internal sealed record RegionCells(string? Name, IReadOnlyList<(int First, int End)> Runs)
{
    public static RegionCells Whole(Grid grid) => new(null, [(0, grid.All.Count)]);

    public static RegionCells Of(Region region, Grid grid)
    {
        var shape = Wkb.Read(region.GeomWkb);
        var window = grid.WindowOf(shape.EnvelopeInternal);
        var mask = window.IsEmpty ? [] : Rasterizer.Mask(grid.Part(window), [shape]);
        List<(int, int)> runs = [];
        for (var row = 0; row * window.Columns < mask.Length; row++)
        {
            var line = mask.AsSpan(row * window.Columns, window.Columns);
            var start = grid.All.IndexOf(window.Column, window.Row + row);
            foreach (var run in line.Split((byte)0))
            {
                if (run.End.Value > run.Start.Value)
                {
                    runs.Add((start + run.Start.Value, start + run.End.Value));
                }
            }
        }

        return new(region.Name, runs);
    }

    public int Count(CellMask mask) => Runs.Sum(run => mask.Count(run.First, run.End));

    /// <param name="hot">In the order of their cells.</param>
    public IEnumerable<int> Within(HotCell[] hot)
    {
        var next = 0;
        foreach (var (first, end) in Runs)
        {
            for (; next < hot.Length && hot[next].Cell < end; next++)
            {
                if (hot[next].Cell >= first)
                {
                    yield return hot[next].Cell;
                }
            }
        }
    }
}
