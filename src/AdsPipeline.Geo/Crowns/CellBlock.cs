using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>The colours of a window of cells. Its memory is used again when the window moves.</summary>
internal sealed class CellBlock(int capacity)
{
    private readonly ushort[] values = GC.AllocateUninitializedArray<ushort>(checked(3 * capacity));

    public CellWindow Window { get; private set; }

    /// <summary>Red, green and blue of each cell in turn, from a column to the end of the row.</summary>
    public Span<ushort> From(int column, int row) => values.AsSpan(3 * Window.IndexOf(column, row), 3 * (Window.EndColumn - column));

    public Rgb At(int column, int row)
    {
        var first = 3 * Window.IndexOf(column, row);
        return new Rgb(values[first], values[first + 1], values[first + 2]);
    }

    /// <summary>Row by row.</summary>
    public IEnumerable<Rgb> Colours()
    {
        for (var first = 0; first < 3 * Window.Count; first += 3)
        {
            yield return new Rgb(values[first], values[first + 1], values[first + 2]);
        }
    }

    public int CountWithData(CellWindow part)
    {
        var count = 0;
        for (var row = part.Row; row < part.EndRow; row++)
        {
            var cells = From(part.Column, row)[..(3 * part.Columns)];
            for (var i = 0; i < cells.Length; i += 3)
            {
                count += (cells[i] | cells[i + 1] | cells[i + 2]) == 0 ? 0 : 1;
            }
        }

        return count;
    }

    /// <summary>Keeps the rows shared with a window further down the same columns, and returns the part left to fill.</summary>
    public CellWindow MoveTo(CellWindow next)
    {
        var isBelow = next.Column == Window.Column && next.Columns == Window.Columns && next.Row >= Window.Row;
        var kept = isBelow ? Window.Intersect(next).Rows : 0;
        if (kept > 0)
        {
            values.AsSpan(3 * Window.IndexOf(next.Column, next.Row), 3 * kept * next.Columns).CopyTo(values);
        }

        Window = next;
        return next with { Row = next.Row + kept, Rows = next.Rows - kept };
    }
}
