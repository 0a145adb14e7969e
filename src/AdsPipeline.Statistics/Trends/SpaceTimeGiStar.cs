using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Trends;

/// <summary>
/// Getis and Ord's Gi* on a stack of surveys, with binary weights. A cell's neighbours are itself
/// and the cells around it, in its own survey and the one before. The mean and variance are those
/// of the whole stack. Surveys are added one at a time, so the stack is never held.
/// </summary>
/// <param name="cells">The cells to score, counted row by row.</param>
/// <param name="reach">How many cells to each side are neighbours.</param>
internal sealed class SpaceTimeGiStar(int columns, int[] cells, int reach)
{
    private readonly List<Neighbourhood[]> surveys = [];
    private double count;
    private double sum;
    private double sumOfSquares;

    /// <param name="values">The next survey, row by row. NaN is absent, which is not zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> values)
    {
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                count++;
                sum += value;
                sumOfSquares += value * value;
            }
        }

        var around = new Neighbourhood[cells.Length];
        for (var index = 0; index < cells.Length; index++)
        {
            around[index] = Around(cells[index], values);
        }

        surveys.Add(around);
    }

    public bool IsPresent(int index, int survey) => surveys[survey][index].IsPresent;

    /// <summary>One cell's standard score in a survey. Null where it is absent, or nothing varies.</summary>
    /// <param name="index">Its place among the cells to score.</param>
    public double? Score(int index, int survey)
    {
        var now = surveys[survey][index];
        var before = survey > 0 ? surveys[survey - 1][index] : default;
        var neighbours = (double)now.Cells + before.Cells;
        var mean = sum / count;
        var variance = (sumOfSquares / count) - (mean * mean);
        if (!now.IsPresent || neighbours >= count || variance <= 1e-12 * mean * mean)
        {
            return null;
        }

        var deviation = Math.Sqrt(variance * neighbours * (count - neighbours) / (count - 1));
        return ((double)now.Sum + before.Sum - (neighbours * mean)) / deviation;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Neighbourhood Around(int cell, ReadOnlySpan<float> values)
    {
        var (row, column) = Math.DivRem(cell, columns);
        var left = Math.Max(0, column - reach);
        var width = Math.Min(columns, column + reach + 1) - left;
        var bottom = Math.Min(values.Length / columns, row + reach + 1);
        var total = 0.0;
        var present = 0;
        for (var line = Math.Max(0, row - reach); line < bottom; line++)
        {
            foreach (var value in values.Slice((line * columns) + left, width))
            {
                if (!float.IsNaN(value))
                {
                    total += value;
                    present++;
                }
            }
        }

        return new((float)total, (short)present, !float.IsNaN(values[cell]));
    }

    private readonly record struct Neighbourhood(float Sum, short Cells, bool IsPresent);
}
