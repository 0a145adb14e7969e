namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>Each transect's expected share of this year's damage, and the inclusion probabilities that follow.</summary>
internal static class ExpectedDamage
{
    // Damage is also mapped outside the forest mask, so no transect's chance may be near zero.
    private const double EvenShare = 0.1;

    // Outbreaks both persist and move: the past and the forest are trusted equally.
    private const double PastShare = 0.5;

    // The raster may be noise, so it is trusted as much as the forest and the past together, and no more.
    private const double AuxiliaryShare = 0.5;

    // In gaps between lines. Finer detail of the past does not carry over, and would make the spacing uneven.
    private const double PastSmoothing = 0.5;
    private const double AuxiliarySmoothing = 0.25;

    /// <summary>
    /// Damage comes in patches, so a transect's variance grows with its mean, and the best inclusion probability
    /// is proportional to the square root of that mean (Godambe and Joshi 1965).
    /// </summary>
    public static double[] Probabilities(double[] shares, int sampleSize) =>
        Inclusion.Proportional([.. shares.Select(Math.Sqrt)], sampleSize);

    public static double[] FromForestAndPast(DesignInputs inputs, int sampleSize)
    {
        var allForest = inputs.Forest.Sum();
        var expected = Array.ConvertAll(
            inputs.Forest, forest => ((1 - EvenShare) * forest / allForest) + (EvenShare / inputs.FrameSize));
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

        return Blend(expected, Smooth(past, PastSmoothing * inputs.FrameSize / sampleSize), PastShare);
    }

    /// <param name="auxiliary">None negative, and not all zero.</param>
    public static double[] WithAuxiliary(DesignInputs inputs, double[] auxiliary, int sampleSize)
    {
        var total = SeriesMoments.Sum(auxiliary);
        var shares = Array.ConvertAll(auxiliary, value => value / total);
        var smooth = Smooth(shares, AuxiliarySmoothing * inputs.FrameSize / sampleSize);
        return Blend(FromForestAndPast(inputs, sampleSize), smooth, AuxiliaryShare);
    }

    private static double[] Blend(double[] first, double[] second, double secondShare) =>
        [.. first.Select((share, rank) => ((1 - secondShare) * share) + (secondShare * second[rank]))];

    private static double[] Smooth(double[] values, double deviation)
    {
        var reach = (int)Math.Ceiling(3 * deviation);
        var kernel = new double[(2 * reach) + 1];
        for (var distance = 0; distance <= reach; distance++)
        {
            kernel[reach - distance] = kernel[reach + distance] = Math.Exp(-0.5 * Math.Pow(distance / deviation, 2));
        }

        var smooth = new double[values.Length];
        for (var rank = 0; rank < values.Length; rank++)
        {
            var first = Math.Max(0, rank - reach);
            var near = values.AsSpan(first..Math.Min(values.Length, rank + reach + 1));
            var weights = kernel.AsSpan(first - rank + reach, near.Length);
            var sum = 0.0;
            var allWeights = 0.0;
            for (var other = 0; other < near.Length; other++)
            {
                sum += weights[other] * near[other];
                allWeights += weights[other];
            }

            smooth[rank] = sum / allWeights;
        }

        return smooth;
    }
}
