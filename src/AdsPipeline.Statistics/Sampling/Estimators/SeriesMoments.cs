namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>Sums in a fixed order, so that results do not depend on the width of the processor's vectors.</summary>
internal static class SeriesMoments
{
    public static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>With divisor n - 1; zero for a single value, and exactly zero for equal ones.</summary>
    public static double Variance(ReadOnlySpan<double> values)
    {
        double sum = 0, squares = 0;
        foreach (var value in values)
        {
            sum += value - values[0];
            squares += (value - values[0]) * (value - values[0]);
        }

        return values.Length < 2 ? 0 : Math.Max(0, squares - (sum * sum / values.Length)) / (values.Length - 1);
    }

    /// <summary>Takes the least value off every value, and returns it.</summary>
    public static double SubtractLeast(Span<double> values)
    {
        var least = double.PositiveInfinity;
        foreach (var value in values)
        {
            least = Math.Min(least, value);
        }

        foreach (ref var value in values)
        {
            value -= least;
        }

        return least;
    }

    public static double[] Take(ReadOnlySpan<double> values, ReadOnlySpan<int> ranks)
    {
        var taken = new double[ranks.Length];
        for (var position = 0; position < ranks.Length; position++)
        {
            taken[position] = values[ranks[position]];
        }

        return taken;
    }
}
