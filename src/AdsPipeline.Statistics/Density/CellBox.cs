using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Density;

/// <summary>A rectangle of cells. <see cref="Right"/> and <see cref="Bottom"/> lie just outside it.</summary>
internal readonly record struct CellBox(int Left, int Top, int Width, int Height)
{
    public int Right => Left + Width;

    public int Bottom => Top + Height;

    public bool IsEmpty => Width <= 0 || Height <= 0;

    public static CellBox Around(ReadOnlySpan<CellShare> cells)
    {
        int left = cells[0].Column, top = cells[0].Row, right = left, bottom = top;
        foreach (var (column, row, _) in cells)
        {
            (left, top, right, bottom) = (Math.Min(left, column), Math.Min(top, row), Math.Max(right, column), Math.Max(bottom, row));
        }

        return new(left, top, right - left + 1, bottom - top + 1);
    }

    public CellBox Grow(int cells) => new(Left - cells, Top - cells, Width + (2 * cells), Height + (2 * cells));

    public CellBox Move(int columns, int rows) => new(Left + columns, Top + rows, Width, Height);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellBox Intersect(CellBox other)
    {
        int left = Math.Max(Left, other.Left), top = Math.Max(Top, other.Top);
        return new(left, top, Math.Min(Right, other.Right) - left, Math.Min(Bottom, other.Bottom) - top);
    }
}
