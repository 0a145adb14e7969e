namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>The side of a permutation distribution that a p-value measures.</summary>
public enum Tail
{
    Greater,
    Less,
    TwoSided,
}

/// <summary>Where an observed statistic lies among its permutations. A tie counts on both sides, so it never helps to reject.</summary>
/// <param name="Draws">The number of permutations.</param>
/// <param name="AtLeast">How many gave the observed value or more.</param>
/// <param name="AtMost">How many gave the observed value or less.</param>
public readonly record struct PermutationTest(int Draws, int AtLeast, int AtMost)
{
    /// <summary>Sums of the same terms in another order differ by rounding: within this share of their scale they are tied.</summary>
    internal const double TieTolerance = 1e-12;

    /// <summary>(count + 1) / (draws + 1). The two-sided value doubles the smaller tail.</summary>
    public double PValue(Tail tail) => tail switch
    {
        Tail.Greater => (AtLeast + 1.0) / (Draws + 1.0),
        Tail.Less => (AtMost + 1.0) / (Draws + 1.0),
        Tail.TwoSided => Math.Min(1, 2 * (Math.Min(AtLeast, AtMost) + 1.0) / (Draws + 1.0)),
        _ => throw new ArgumentOutOfRangeException(nameof(tail)),
    };
}
