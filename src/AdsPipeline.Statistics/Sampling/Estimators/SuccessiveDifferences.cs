namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>
/// The variance of an evenly spread sample, from the differences between neighbours (Wolter 2007, section 8.2).
/// A trend along the frame, which such a sample does not suffer from, then adds little.
/// </summary>
internal static class SuccessiveDifferences
{
    /// <param name="expanded">Each sampled value over its inclusion probability, in frame order.</param>
    /// <param name="corrections">Each one's finite-population correction, 1 - probability.</param>
    public static double Variance(ReadOnlySpan<double> expanded, ReadOnlySpan<double> corrections)
    {
        var sum = 0.0;
        for (var position = 1; position < expanded.Length; position++)
        {
            var step = expanded[position] - expanded[position - 1];
            sum += (corrections[position] + corrections[position - 1]) / 2 * step * step;
        }

        return sum * expanded.Length / (2.0 * (expanded.Length - 1));
    }

    /// <summary>The Horvitz-Thompson total of the observed values, and its variance.</summary>
    public static (double Total, double Variance) Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed, double[] probabilities)
    {
        Span<double> both = sample.Length <= 256 ? stackalloc double[2 * sample.Length] : new double[2 * sample.Length];
        Span<double> expanded = both[..sample.Length], corrections = both[sample.Length..];
        for (var position = 0; position < sample.Length; position++)
        {
            expanded[position] = observed[position] / probabilities[sample[position]];
            corrections[position] = 1 - probabilities[sample[position]];
        }

        return (SeriesMoments.Sum(expanded), Variance(expanded, corrections));
    }

    /// <summary>Neighbouring differences share a value, so the n - 1 of them are worth about two thirds as many independent ones.</summary>
    public static double DegreesOfFreedom(int sampleSize) => Math.Max(1, 2.0 * (sampleSize - 1) / 3);
}
