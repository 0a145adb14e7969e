namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>A site's own value and its neighbours' against the mean, in that order.</summary>
internal enum Quadrant
{
    HighHigh,
    LowLow,
    HighLow,
    LowHigh,
}

/// <summary>Local Moran's I (Anselin 1995) and Gi* (Ord and Getis 1995) of one site, with binary weights.</summary>
/// <param name="MoranZ">The standard score of <paramref name="MoranI"/> with the site's own value held fixed.</param>
/// <param name="GiStar">The standard score of the sum over the site and its neighbours. Null when they are all the sites.</param>
/// <param name="Test">
/// The neighbours' sum among its conditional permutations. With the site's value fixed both statistics are monotone in that sum,
/// so they share one two-sided p-value.
/// </param>
internal sealed record LocalAssociation(double MoranI, double? MoranZ, double? GiStar, Quadrant Quadrant, PermutationTest Test)
{
    /// <summary>A variance of standardised values below this is rounding error.</summary>
    private const double NoVariance = 1e-9;

    /// <returns>A result for each site: null where it has no neighbour, and everywhere when the values are constant.</returns>
    public static LocalAssociation?[] Of(ReadOnlySpan<double> values, Neighbours neighbours, int permutations, RandomSource random)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, neighbours.Count);
        var results = new LocalAssociation?[values.Length];
        if (Deviations.Standardise(values) is not { } deviations)
        {
            return results;
        }

        var sums = new double[values.Length];
        var mostNeighbours = 0;
        for (var site = 0; site < sums.Length; site++)
        {
            mostNeighbours = Math.Max(mostNeighbours, neighbours[site].Length);
            foreach (var neighbour in neighbours[site])
            {
                sums[site] += deviations[neighbour];
            }
        }

        var tests = new ConditionalPermutation(sums.Length, mostNeighbours, permutations, random).Test(deviations, sums, neighbours);
        for (var site = 0; site < sums.Length; site++)
        {
            var k = neighbours[site].Length;
            results[site] = k == 0 ? null : AtSite(deviations[site], sums[site], k, sums.Length, tests[site]);
        }

        return results;
    }

    private static LocalAssociation AtSite(double own, double neighbourSum, double k, double n, PermutationTest test)
    {
        // The moments of a sum of k values drawn without replacement from the other n - 1.
        var othersMean = -own / (n - 1);
        var othersVariance = (n - own * own) / (n - 1) - othersMean * othersMean;
        var sumVariance = k < n - 1 ? othersVariance * k * (n - 1 - k) / (n - 2) : 0;
        double? moranZ = sumVariance > NoVariance && own * own > NoVariance * NoVariance
            ? Math.Sign(own) * (neighbourSum - k * othersMean) / Math.Sqrt(sumVariance)
            : null;
        double? giStar = k < n - 1 ? (own + neighbourSum) / Math.Sqrt((k + 1) * (n - k - 1) / (n - 1)) : null;
        var quadrant = (own > 0, neighbourSum > 0) switch
        {
            (true, true) => Quadrant.HighHigh,
            (true, false) => Quadrant.HighLow,
            (false, true) => Quadrant.LowHigh,
            (false, false) => Quadrant.LowLow,
        };
        return new(own * neighbourSum, moranZ, giStar, quadrant, test);
    }
}
