namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>Moran's I of a series, with weight 1 between consecutive values and 0 otherwise: Ha (2015), eq. 2.1.</summary>
/// <param name="Value">Near 1 when neighbours are alike, near -1 when they alternate.</param>
/// <param name="Expected">The mean over all orders of the series, -1 / (n - 1).</param>
/// <param name="Z">The standard score under randomisation. Null below four values.</param>
public sealed record MoransI(double Value, double Expected, double? Z)
{
    /// <returns>Null for a constant series, which has no autocorrelation to measure.</returns>
    public static MoransI? Of(ReadOnlySpan<double> series)
    {
        if (Deviations.Standardise(series) is not { } deviations)
        {
            return null;
        }

        var value = NeighbourProducts(deviations) / (deviations.Length - 1);
        var expected = -1.0 / (deviations.Length - 1);
        return new(value, expected, deviations.Length < 4 ? null : (value - expected) / Math.Sqrt(RandomisationVariance(deviations)));
    }

    /// <summary>Compares the series' I with that of random orders of it.</summary>
    /// <returns>Null for a constant series.</returns>
    public static PermutationTest? Permute(ReadOnlySpan<double> series, int permutations, RandomSource random)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(permutations);
        ArgumentNullException.ThrowIfNull(random);
        if (Deviations.Standardise(series) is not { } deviations)
        {
            return null;
        }

        var observed = NeighbourProducts(deviations);
        var tie = PermutationTest.TieTolerance * deviations.Length;
        int atLeast = 0, atMost = 0;
        for (var draw = 0; draw < permutations; draw++)
        {
            var products = ShuffledNeighbourProducts.Next(deviations, random);
            atLeast += products >= observed - tie ? 1 : 0;
            atMost += products <= observed + tie ? 1 : 0;
        }

        return new(permutations, atLeast, atMost);
    }

    internal static double NeighbourProducts(ReadOnlySpan<double> deviations)
    {
        var sum = 0.0;
        for (var i = 1; i < deviations.Length; i++)
        {
            sum += deviations[i - 1] * deviations[i];
        }

        return sum;
    }

    // Cliff and Ord's variance over all orders, with the weight sums S0, S1 and S2 of a chain.
    private static double RandomisationVariance(double[] deviations)
    {
        double n = deviations.Length;
        double s0 = 2 * (n - 1), s1 = 2 * s0, s2 = 16 * (n - 2) + 8;
        var kurtosis = deviations.Average(deviation => Math.Pow(deviation, 4));
        var general = n * ((n * n - 3 * n + 3) * s1 - n * s2 + 3 * s0 * s0);
        var fromKurtosis = kurtosis * ((n * n - n) * s1 - 2 * n * s2 + 6 * s0 * s0);
        return (general - fromKurtosis) / ((n - 1) * (n - 2) * (n - 3) * s0 * s0) - 1 / ((n - 1) * (n - 1));
    }
}
