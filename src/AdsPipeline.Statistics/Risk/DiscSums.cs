using System.Numerics.Tensors;

namespace AdsPipeline.Statistics.Risk;

/// <summary>
/// The sum of the cells whose centres lie within a radius of each cell's. A disc is a stack of chords, and a chord is the difference
/// of two running totals of its row. Only the totals of one disc's height are kept, so ask for rows in order. Not thread-safe.
/// </summary>
internal sealed class DiscSums
{
    private readonly int columns;
    private readonly int rows;
    private readonly int padding;
    private readonly int[] halfChords;
    private readonly double[][] totals;
    private readonly double[] sums;
    private int rowsTotalled;

    public DiscSums(int columns, int rows, double radiusCells)
    {
        (this.columns, this.rows) = (columns, rows);
        // A centre exactly on the circle is inside, however the radius was rounded.
        var radius = radiusCells * (1 + 1e-12);
        halfChords = [.. Enumerable.Range(0, (int)Math.Min(radius, rows) + 1)
            .Select(offset => (int)Math.Min(columns, Math.Sqrt(radius * radius - (double)offset * offset)))];
        padding = halfChords[0];
        totals = [.. Enumerable.Range(0, 2 * halfChords.Length - 1).Select(_ => new double[columns + 2 * padding + 1])];
        sums = new double[columns];
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<double> Row(ReadOnlySpan<float> cells, int row)
    {
        int first = Math.Max(0, row - halfChords.Length + 1), last = Math.Min(rows - 1, row + halfChords.Length - 1);
        for (; rowsTotalled <= last; rowsTotalled++)
        {
            Total(cells.Slice(rowsTotalled * columns, columns), totals[rowsTotalled % totals.Length]);
        }

        Array.Clear(sums);
        for (var other = first; other <= last; other++)
        {
            var running = totals[other % totals.Length];
            if (running[^1] > 0)
            {
                var half = halfChords[Math.Abs(other - row)];
                TensorPrimitives.Add(sums, running.AsSpan(padding + half + 1, columns), sums);
                TensorPrimitives.Subtract(sums, running.AsSpan(padding - half, columns), sums);
            }
        }

        return sums;
    }

    private void Total(ReadOnlySpan<float> cells, double[] running)
    {
        var total = 0.0;
        for (var column = 0; column < columns; column++)
        {
            running[padding + column + 1] = total += cells[column];
        }

        running.AsSpan(padding + columns + 1).Fill(total);
    }
}
