using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// A systematic sample whose lines lie closer together where damage is expected, with the Horvitz-Thompson total,
/// the successive-difference variance and a gamma interval. It is unbiased however wrong the expectation is.
/// Damage comes in patches, so a transect's variance grows with its mean, and the best inclusion probability
/// is proportional to the square root of that mean (Godambe and Joshi 1965).
/// </summary>
internal sealed class RecommendedDesign(DesignInputs inputs, int sampleSize)
    : SystematicDesign(Inclusion.Proportional([.. ExpectedShares(inputs, sampleSize).Select(Math.Sqrt)], sampleSize), sampleSize)
{
    // Damage is also mapped outside the forest mask, so no transect's chance may be near zero.
    private const double EvenShare = 0.1;

    // Outbreaks both persist and move: the past and the forest are trusted equally.
    private const double PastShare = 0.5;

    public override Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var (total, variance) = SuccessiveDifferences.Estimate(sample, observed, Probabilities);
        var weights = Array.ConvertAll(SeriesMoments.Take(Probabilities, sample), probability => 1 / probability);
        var missedPatch = MissedPatch(observed, weights, inputs.Estimated, FrameSize);
        return Intervals.Gamma(
            total, variance, SuccessiveDifferences.DegreesOfFreedom(SampleSize), SeriesMoments.Sum(observed), missedPatch);
    }

    /// <summary>
    /// What one more typical patch in the sample would add to the estimate of the unflown transects. A sample that saw little
    /// says little about the size of patches, so they are taken to be at least as large as in the quietest recent year.
    /// </summary>
    public static double MissedPatch(ReadOnlySpan<double> observed, ReadOnlySpan<double> weights, DamageHistory history, int frameSize)
    {
        double total = 0, weighted = 0;
        for (var position = 0; position < observed.Length; position++)
        {
            var expanded = weights[position] * observed[position];
            total += expanded;
            weighted += expanded * Math.Max(0, expanded - observed[position]);
        }

        return Math.Max(total > 0 ? weighted / total : 0, history.QuietYearPatch * (frameSize - observed.Length) / observed.Length);
    }

    private static double[] ExpectedShares(DesignInputs inputs, int sampleSize)
    {
        var allForest = inputs.Forest.Sum();
        var expected = Array.ConvertAll(inputs.Forest, forest => ((1 - EvenShare) * forest / allForest) + (EvenShare / inputs.FrameSize));
        var pasts = inputs.PlannedFor.Select(history => history.Shares).OfType<double[]>().ToList();
        if (pasts.Count == 0)
        {
            return expected;
        }

        var past = new double[expected.Length];
        foreach (var shares in pasts)
        {
            for (var rank = 0; rank < past.Length; rank++)
            {
                past[rank] += shares[rank] / pasts.Count;
            }
        }

        // Detail finer than the gap between lines does not carry over to next year, and would make the spacing uneven.
        var smooth = Smooth(past, 0.5 * inputs.FrameSize / sampleSize);
        return [.. expected.Select((share, rank) => ((1 - PastShare) * share) + (PastShare * smooth[rank]))];
    }

    private static double[] Smooth(double[] values, double deviation)
    {
        var reach = (int)Math.Ceiling(3 * deviation);
        var kernel = Enumerable.Range(0, reach + 1).Select(distance => Math.Exp(-0.5 * Math.Pow(distance / deviation, 2))).ToArray();
        var smooth = new double[values.Length];
        for (var rank = 0; rank < values.Length; rank++)
        {
            double sum = 0, weights = 0;
            for (var other = Math.Max(0, rank - reach); other <= Math.Min(values.Length - 1, rank + reach); other++)
            {
                sum += kernel[Math.Abs(other - rank)] * values[other];
                weights += kernel[Math.Abs(other - rank)];
            }

            smooth[rank] = sum / weights;
        }

        return smooth;
    }
}
