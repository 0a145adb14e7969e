using System.Numerics.Tensors;

namespace AdsPipeline.Statistics.Density;

/// <summary>A value for every cell of a grid. Only tiles that hold something other than zero take memory. Safe to read from any thread.</summary>
public sealed class Surface
{
    internal Surface(int columns, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)columns * rows, Array.MaxLength, nameof(rows));
        Tiling = new(columns, rows);
        Tiles = new float[]?[Tiling.Count];
    }

    public int Columns => Tiling.Columns;

    public int Rows => Tiling.Rows;

    internal Tiling Tiling { get; }

    /// <summary>Null where all is zero. Cells beyond the grid's edge are zero.</summary>
    internal float[]?[] Tiles { get; }

    public float this[int column, int row] =>
        (uint)column < Columns && (uint)row < Rows
            ? Tiles[Tiling.TileOf(column, row)]?[Tiling.OffsetOf(column, row)] ?? 0
            : throw new ArgumentOutOfRangeException(nameof(column), $"Cell ({column}, {row}) is off the grid.");

    /// <summary>Every cell, row by row.</summary>
    public float[] ToArray()
    {
        var values = new float[Columns * Rows];
        CopyTo(Tiling.Whole, values, Columns);
        return values;
    }

    /// <summary>Copies the stored tiles that meet a window into rows of <paramref name="stride"/>; false if there are none.</summary>
    internal bool CopyTo(CellBox window, Span<float> destination, int stride)
    {
        var any = false;
        var inside = window.Intersect(Tiling.Whole);
        for (var top = inside.Top & -Tiling.Size; top < inside.Bottom; top += Tiling.Size)
        {
            for (var left = inside.Left & -Tiling.Size; left < inside.Right; left += Tiling.Size)
            {
                if (Tiles[Tiling.TileOf(left, top)] is not { } tile)
                {
                    continue;
                }

                any = true;
                var part = new CellBox(left, top, Tiling.Size, Tiling.Size).Intersect(inside);
                for (var row = part.Top; row < part.Bottom; row++)
                {
                    tile.AsSpan(Tiling.OffsetOf(part.Left, row), part.Width)
                        .CopyTo(destination[(((row - window.Top) * stride) + part.Left - window.Left)..]);
                }
            }
        }

        return any;
    }

    internal double Sum()
    {
        Span<double> wide = stackalloc double[Tiling.Cells];
        double sum = 0;
        foreach (var tile in Tiles.OfType<float[]>())
        {
            TensorPrimitives.ConvertChecked<float, double>(tile, wide);
            sum += TensorPrimitives.Sum<double>(wide);
        }

        return sum;
    }

    /// <summary>The first cell with the largest positive value; null if there is none.</summary>
    internal (int Column, int Row, float Value)? Peak()
    {
        (int Column, int Row, float Value)? peak = null;
        for (var index = 0; index < Tiles.Length; index++)
        {
            if (Tiles[index] is { } tile && TensorPrimitives.Max<float>(tile) is var value && value > (peak?.Value ?? 0))
            {
                var (box, offset) = (Tiling.Box(index), Array.IndexOf(tile, value));
                peak = (box.Left + (offset % Tiling.Size), box.Top + (offset / Tiling.Size), value);
            }
        }

        return peak;
    }
}
