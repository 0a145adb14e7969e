using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Density;

/// <summary>A grid cut into square tiles small enough to stay in the processor's cache, numbered row by row.</summary>
internal readonly record struct Tiling(int Columns, int Rows)
{
    public const int Shift = 7;
    public const int Size = 1 << Shift;
    public const int Cells = Size * Size;

    public int Across => (Columns + Size - 1) >> Shift;

    public int Count => Across * ((Rows + Size - 1) >> Shift);

    public CellBox Whole => new(0, 0, Columns, Rows);

    /// <summary>The tile's cells that are on the grid.</summary>
    public CellBox Box(int tile) => new CellBox(tile % Across * Size, tile / Across * Size, Size, Size).Intersect(Whole);

    public int TileOf(int column, int row) => ((row >> Shift) * Across) + (column >> Shift);

    public static int OffsetOf(int column, int row) => ((row & (Size - 1)) << Shift) + (column & (Size - 1));

    /// <summary>The grid's cell, counted row by row, at an offset in a tile.</summary>
    public int CellAt(CellBox tile, int offset) =>
        ((tile.Top + (offset >> Shift)) * Columns) + tile.Left + (offset & (Size - 1));

    /// <summary>The cells of the grid that share a side with one, all counted row by row.</summary>
    public IEnumerable<int> Beside(int cell)
    {
        var (row, column) = Math.DivRem(cell, Columns);
        if (row > 0)
        {
            yield return cell - Columns;
        }

        if (column > 0)
        {
            yield return cell - 1;
        }

        if (column + 1 < Columns)
        {
            yield return cell + 1;
        }

        if (row + 1 < Rows)
        {
            yield return cell + Columns;
        }
    }

    /// <summary>The columns and rows of the tiles that a box of cells meets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellBox TilesMeeting(CellBox box)
    {
        box = box.Intersect(Whole);
        int left = box.Left >> Shift, top = box.Top >> Shift;
        return box.IsEmpty ? default : new(left, top, ((box.Right - 1) >> Shift) + 1 - left, ((box.Bottom - 1) >> Shift) + 1 - top);
    }
}
