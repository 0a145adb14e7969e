using System.Numerics.Tensors;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// The divisor p(z) of Nelson, Boots and Wulder (2006), eq. 2: the share of the kernel around a cell that lies in the observed area.
/// It is defined inside that area only, so cells outside keep their value. Tiles are computed when first needed; thread-safe.
/// </summary>
internal sealed class EdgeCorrection
{
    private readonly float[] inside;
    private readonly Kernel kernel;
    private readonly Tiling tiling;
    private readonly Lazy<float[]?>[] divisors;

    /// <param name="inside">The share of each cell, row by row, that lies in the observed area.</param>
    public EdgeCorrection(float[] inside, int columns, Kernel kernel)
    {
        (this.inside, this.kernel, tiling) = (inside, kernel, new(columns, inside.Length / columns));
        divisors = [.. Enumerable.Range(0, tiling.Count).Select(tile => new Lazy<float[]?>(() => Divisors(tiling.Box(tile))))];
    }

    public void Apply(Surface surface, ParallelOptions parallel) => Parallel.For(0, tiling.Count, parallel, tile =>
    {
        if (surface.Tiles[tile] is { } values && divisors[tile].Value is { } divisor)
        {
            TensorPrimitives.Divide<float>(values, divisor, values);
        }
    });

    private float[]? Divisors(CellBox tile)
    {
        if (IsAllInside(tile.Grow(kernel.Reach)))
        {
            return null;
        }

        var result = new float[Tiling.Cells];
        Array.Fill(result, 1);
        var whole = kernel.Centred.Sum();
        for (var row = tile.Top; row < tile.Bottom; row++)
        {
            for (var column = tile.Left; column < tile.Right; column++)
            {
                if (inside[(row * tiling.Columns) + column] >= 0.5)
                {
                    result[Tiling.OffsetOf(column, row)] = (float)(KernelInside(column, row) / whole);
                }
            }
        }

        return result;
    }

    private double KernelInside(int column, int row)
    {
        var box = new CellBox(column, row, 1, 1).Grow(kernel.Reach);
        var part = box.Intersect(tiling.Whole);
        double sum = 0;
        for (var y = part.Top; y < part.Bottom; y++)
        {
            var shares = inside.AsSpan((y * tiling.Columns) + part.Left, part.Width);
            var values = kernel.Centred.AsSpan(((y - box.Top) * box.Width) + part.Left - box.Left, part.Width);
            for (var index = 0; index < shares.Length; index++)
            {
                sum += shares[index] * values[index];
            }
        }

        return sum;
    }

    private bool IsAllInside(CellBox box) =>
        box.Intersect(tiling.Whole) == box
        && Enumerable.Range(box.Top, box.Height)
            .All(row => !inside.AsSpan((row * tiling.Columns) + box.Left, box.Width).ContainsAnyExcept(1));
}
