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

    /// <summary>Adds the item to the bin of every tile that the box meets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bin<T>(List<T>?[] bins, CellBox box, T item)
    {
        box = box.Intersect(Whole);
        if (box.IsEmpty)
        {
            return;
        }

        for (var down = box.Top >> Shift; down <= (box.Bottom - 1) >> Shift; down++)
        {
            for (var across = box.Left >> Shift; across <= (box.Right - 1) >> Shift; across++)
            {
                (bins[(down * Across) + across] ??= []).Add(item);
            }
        }
    }
}
