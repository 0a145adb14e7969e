using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// A value for every cell of a grid. Only tiles that hold something other than zero take memory. Safe to read from any thread.
/// </summary>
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
        for (var tile = 0; tile < Tiles.Length; tile++)
        {
            var box = Tiling.Box(tile);
            for (var row = box.Top; row < box.Bottom && Tiles[tile] is not null; row++)
            {
                Array.Copy(Tiles[tile]!, Tiling.OffsetOf(0, row), values, (row * Columns) + box.Left, box.Width);
            }
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double Sum()
    {
        double sum = 0;
        foreach (var tile in Tiles.OfType<float[]>())
        {
            var lanes = Vector256<double>.Zero;
            for (var cell = 0; cell < tile.Length; cell += Vector256<float>.Count)
            {
                var (lower, upper) = Vector256.Widen(Vector256.Create(tile, cell));
                lanes += lower + upper;
            }

            sum += Vector256.Sum(lanes);
        }

        return sum;
    }

    /// <summary>The first cell with the largest positive value; null if there is none.</summary>
    internal (int Column, int Row, float Value)? Peak()
    {
        (int Column, int Row, float Value)? peak = null;
        for (var index = 0; index < Tiles.Length; index++)
        {
            if (Tiles[index] is { } tile && Highest(tile) is var value && value > (peak?.Value ?? 0))
            {
                var (box, offset) = (Tiling.Box(index), Array.IndexOf(tile, value));
                peak = (box.Left + (offset % Tiling.Size), box.Top + (offset / Tiling.Size), value);
            }
        }

        return peak;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Highest(float[] tile)
    {
        var lanes = Vector256<float>.Zero;
        for (var cell = 0; cell < tile.Length; cell += Vector256<float>.Count)
        {
            lanes = Vector256.MaxNative(lanes, Vector256.Create(tile, cell));
        }

        var highest = 0f;
        for (var lane = 0; lane < Vector256<float>.Count; lane++)
        {
            highest = Math.Max(highest, lanes[lane]);
        }

        return highest;
    }
}
