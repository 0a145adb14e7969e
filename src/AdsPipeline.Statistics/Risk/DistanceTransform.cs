namespace AdsPipeline.Statistics.Risk;

/// <summary>
/// The exact distance from each cell to the nearest cell above zero, in linear time: distances along columns first, then the lower
/// envelope of their parabolas along each row (Felzenszwalb and Huttenlocher's method). Not thread-safe.
/// </summary>
internal sealed class DistanceTransform
{
    private const int None = int.MaxValue / 2;

    private readonly int columns;
    private readonly int[] rowsToNearest;
    private readonly int[] envelopeColumns;
    private readonly double[] envelopeStarts;
    private readonly double[] squared;

    public DistanceTransform(ReadOnlySpan<float> cells, int columns)
    {
        this.columns = columns;
        (envelopeColumns, envelopeStarts, squared) = (new int[columns], new double[columns], new double[columns]);
        rowsToNearest = new int[cells.Length];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            rowsToNearest[cell] = cells[cell] > 0 ? 0 : cell < columns ? None : rowsToNearest[cell - columns] + 1;
        }

        for (var cell = cells.Length - columns - 1; cell >= 0; cell--)
        {
            rowsToNearest[cell] = Math.Min(rowsToNearest[cell], rowsToNearest[cell + columns] + 1);
        }
    }

    /// <summary>In cells squared; infinite when no cell is above zero. Valid until the next call.</summary>
    public ReadOnlySpan<double> SquaredDistances(int row)
    {
        var heights = rowsToNearest.AsSpan(row * columns, columns);
        var parabolas = BuildEnvelope(heights);
        if (parabolas == 0)
        {
            Array.Fill(squared, double.PositiveInfinity);
            return squared;
        }

        for (int column = 0, current = 0; column < columns; column++)
        {
            while (current + 1 < parabolas && envelopeStarts[current + 1] <= column)
            {
                current++;
            }

            squared[column] = SquaredLength(column - envelopeColumns[current], heights[envelopeColumns[current]]);
        }

        return squared;
    }

    private static double SquaredLength(double across, double down) => across * across + down * down;

    private int BuildEnvelope(ReadOnlySpan<int> heights)
    {
        var count = 0;
        for (var column = 0; column < columns; column++)
        {
            if (heights[column] >= None)
            {
                continue;
            }

            var start = double.NegativeInfinity;
            for (; count > 0; count--)
            {
                var last = envelopeColumns[count - 1];
                start = (SquaredLength(column, heights[column]) - SquaredLength(last, heights[last])) / (2.0 * (column - last));
                if (start > envelopeStarts[count - 1])
                {
                    break;
                }
            }

            (envelopeColumns[count], envelopeStarts[count]) = (column, start);
            count++;
        }

        return count;
    }
}
