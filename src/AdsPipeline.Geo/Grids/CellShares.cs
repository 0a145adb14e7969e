using System.Runtime.InteropServices;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Grids;

/// <summary>Cells side by side in one row that have the same shares.</summary>
/// <param name="Share">The share of each cell under any patch, above 0 and up to 1.</param>
/// <param name="Affected">The mean over each cell of the highest patch's share.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct CellRun(int Row, int Column, int Count, double Share, double Affected);

/// <summary>The exact share of each cell under some patches, without the empty cells. Immutable.</summary>
/// <param name="runs">Row by row, and by column within a row.</param>
internal sealed class CellShares(CellRun[] runs)
{
    public IReadOnlyList<CellRun> Runs => runs;

    /// <summary>The cells with a share above 0.</summary>
    public long Count => runs.Sum(run => (long)run.Count);

    /// <param name="shapes">In the grid's columns and rows.</param>
    public static CellShares Of(ShapeSet shapes, IEnumerable<Patch> patches, int columns, int rows)
    {
        var tally = new CellTally(columns, rows);
        var grid = new BoundingBox(0, 0, columns, rows);
        foreach (var outline in new PatchOverlay(shapes).Outlines(patches, box => box.Touches(grid)))
        {
            tally.Add(outline);
        }

        return tally.ToShares();
    }

    /// <summary>Under the union of valid polygons.</summary>
    public static CellShares OfUnion(IReadOnlyList<Geometry> polygons, Grid grid)
    {
        var shapes = grid.ToCells(ShapeSet.Of(polygons));
        return Of(shapes, shapes.AsPatches(), grid.Columns, grid.Rows);
    }

    public static CellShares Read(string path)
    {
        using var file = File.OpenRead(path);
        return new CellShares(file.ReadArray<CellRun>());
    }

    public void Write(string path)
    {
        using var file = File.Create(path);
        file.WriteArray(runs);
    }

    /// <summary>The cells with a share above 0, row by row.</summary>
    public IEnumerable<(int Column, int Row, double Share, double Affected)> Cells()
    {
        foreach (var run in runs)
        {
            for (var column = run.Column; column < run.Column + run.Count; column++)
            {
                yield return (column, run.Row, run.Share, run.Affected);
            }
        }
    }

    /// <summary>The runs that reach a window, cut to it.</summary>
    public IEnumerable<CellRun> Within(CellWindow window)
    {
        for (var row = window.Row; row < window.EndRow; row++)
        {
            for (var i = FirstReaching(row, window.Column); i < runs.Length; i++)
            {
                var run = runs[i];
                if (run.Row != row || run.Column >= window.EndColumn)
                {
                    break;
                }

                var column = Math.Max(run.Column, window.Column);
                var end = Math.Min(run.Column + run.Count, window.EndColumn);
                yield return run with { Column = column, Count = end - column };
            }
        }
    }

    /// <summary>The share of every cell of a window, row by row.</summary>
    public float[] ToArray(CellWindow window)
    {
        var shares = new float[window.Count];
        foreach (var run in Within(window))
        {
            shares.AsSpan(window.IndexOf(run.Column, run.Row), run.Count).Fill((float)run.Share);
        }

        return shares;
    }

    private int FirstReaching(int row, int column)
    {
        var low = 0;
        var high = runs.Length;
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            var run = runs[middle];
            var isBefore = run.Row < row || (run.Row == row && run.Column + run.Count <= column);
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
