using System.Runtime.InteropServices;
using AdsPipeline.Geo.Overlay;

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

        return tally.TakeShares();
    }

    /// <summary>The shares come back as singles, which is what rasters hold.</summary>
    public static CellShares Read(string path)
    {
        using var file = File.OpenRead(path);
        var rowEnds = file.ReadArray<RowEnd>();
        var stored = file.ReadArray<StoredRun>();
        var runs = new CellRun[stored.Length];
        var next = 0;
        foreach (var (row, end) in rowEnds)
        {
            for (; next < end; next++)
            {
                runs[next] = new(row, stored[next].Column, stored[next].Count, stored[next].Share, stored[next].Affected);
            }
        }

        return new CellShares(runs);
    }

    public void Write(string path)
    {
        var lastInRows = Enumerable.Range(0, runs.Length).Where(run => run + 1 == runs.Length || runs[run + 1].Row != runs[run].Row);
        using var file = File.Create(path);
        file.WriteArray(lastInRows.Select(last => new RowEnd(runs[last].Row, last + 1)).ToArray());
        file.WriteArray(Array.ConvertAll(runs, run => new StoredRun(run.Column, run.Count, (float)run.Share, (float)run.Affected)));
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

    private readonly record struct RowEnd(int Row, int End);

    private readonly record struct StoredRun(int Column, int Count, float Share, float Affected);
}
