namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// Inclusion probabilities as whole numbers of ticks that add up exactly. A systematic pass then takes exactly n transects,
/// and none twice, which sums of floating-point probabilities cannot promise.
/// </summary>
internal sealed class InclusionTicks
{
    private readonly long[] lengths;

    public InclusionTicks(double[] probabilities, int sampleSize)
    {
        // A multiple of N, so that equal probabilities are exact.
        Step = (long)probabilities.Length << 32;
        lengths = [.. probabilities.Select(probability => Math.Max(1, (long)Math.Round(probability * Step)))];
        var excess = (long)(lengths.Aggregate(Int128.Zero, (sum, length) => sum + length) - ((Int128)Step * sampleSize));
        for (var rank = 0; excess != 0; rank = (rank + 1) % lengths.Length)
        {
            if (lengths[rank] < Step && lengths[rank] > Math.Sign(excess))
            {
                lengths[rank] -= Math.Sign(excess);
                excess -= Math.Sign(excess);
            }
        }
    }

    /// <summary>The distance between two sampled points: a probability of one.</summary>
    public long Step { get; }

    public long RandomStart(RandomSource random) => (long)Math.BigMul(random.NextUInt64(), (ulong)Step, out _);

    /// <summary>Walks over a transect, and says whether the next sampled point, <paramref name="ahead"/> ticks away, lay on it.</summary>
    public bool Pass(int rank, ref long ahead)
    {
        ahead -= lengths[rank];
        var hit = ahead < 0;
        ahead += (ahead >> 63) & Step;
        return hit;
    }
}
