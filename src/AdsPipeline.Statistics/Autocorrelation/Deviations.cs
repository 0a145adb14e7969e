using System.Numerics.Tensors;

namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>A series as deviations from its mean, scaled to a mean square of 1, on which every statistic here is simplest.</summary>
internal static class Deviations
{
    /// <summary>Values that differ by less than this share of their size, as areas summed in two orders do, are constant.</summary>
    private const double ConstantTolerance = 1e-12;

    /// <returns>Null for a constant or empty series.</returns>
    public static double[]? Standardise(ReadOnlySpan<double> values)
    {
        RequireFinite(values);
        if (values.IsEmpty)
        {
            return null;
        }

        var size = Math.Abs(TensorPrimitives.MaxMagnitude(values));
        if (TensorPrimitives.Max(values) - TensorPrimitives.Min(values) <= ConstantTolerance * size)
        {
            return null;
        }

        // Scalar sums: a vector sum's order, and so its last digits, would depend on the processor.
        var scaled = values.ToArray().Select(value => value / size).ToArray();
        var mean = scaled.Average();
        var spread = Math.Sqrt(scaled.Average(value => (value - mean) * (value - mean)));
        return Array.ConvertAll(scaled, value => (value - mean) / spread);
    }

    public static void RequireFinite(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
            {
                throw new ArgumentException("Every value must be finite; leave unknown ones out.", nameof(values));
            }
        }
    }
}
