using System.Runtime.CompilerServices;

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
        lengths = new long[probabilities.Length];

        // On a huge frame both terms wrap around, but their small difference is still right.
        var excess = unchecked(-Step * sampleSize);
        for (var rank = 0; rank < lengths.Length; rank++)
        {
            lengths[rank] = Math.Max(1, (long)Math.Round(probabilities[rank] * Step));
            excess = unchecked(excess + lengths[rank]);
        }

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Pass(int rank, ref long ahead)
    {
        ahead -= lengths[rank];
        var hit = ahead < 0;
        ahead += (ahead >> 63) & Step;
        return hit;
    }
}
