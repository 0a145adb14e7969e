using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// The local pivotal method (Grafström, Lundström and Schelin 2012, LPM 2) with equal probabilities: a random undecided transect and its
/// nearest undecided neighbour compete for their joint probability until all are in or out. The sample is well spread but has no period.
/// </summary>
internal sealed class LocalPivotalDesign(int frameSize, int sampleSize) : IVectorDesign
{
    public int FrameSize => frameSize;

    public int SampleSize => sampleSize;

    public double[] Probabilities { get; } = Inclusion.Equal(frameSize, sampleSize);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(RandomSource random, Span<bool> chosen)
    {
        var open = new Undecided(frameSize <= 512 ? stackalloc int[4 * frameSize] : new int[4 * frameSize]);

        // Probabilities are counted in units of 1/N, so they stay exact.
        Span<int> mass = frameSize <= 512 ? stackalloc int[frameSize] : new int[frameSize];
        mass.Fill(sampleSize);
        while (open.Count > 1 && sampleSize < frameSize)
        {
            var one = open.Pick(random);
            var other = open.Nearest(one, random);
            var joint = mass[one] + mass[other];
            int high = Math.Min(joint, frameSize), low = joint - high;
            var (winner, loser) = random.NextIndex(high - low) < mass[one] - low ? (one, other) : (other, one);
            (mass[winner], mass[loser]) = (high, low);
            if (high == frameSize)
            {
                open.Remove(winner);
            }

            if (low == 0)
            {
                open.Remove(loser);
            }
        }

        for (var rank = 0; rank < frameSize; rank++)
        {
            chosen[rank] = mass[rank] == frameSize;
        }
    }

    public Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var (total, variance) = SuccessiveDifferences.Estimate(sample, observed, Probabilities);
        return Intervals.Student(total, variance, sampleSize);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector512<double> Total, Vector512<double> Variance) EstimateLanes(
        ReadOnlySpan<int> sample, ReadOnlySpan<Vector512<double>> values)
    {
        Vector512<double> previous = values[sample[0]], sum = previous, squares = default;
        foreach (var rank in sample[1..])
        {
            var value = values[rank];
            sum += value;
            squares += (value - previous) * (value - previous);
            previous = value;
        }

        var weight = (double)frameSize / sampleSize;
        return (sum * weight, squares * (weight * (frameSize - sampleSize) / (2.0 * (sampleSize - 1))));
    }

    public double? ExactVariance(ReadOnlySpan<double> values) => null;

    /// <summary>The undecided transects, both as a bag to pick from and as a chain of neighbours in which -1 marks an end.</summary>
    private ref struct Undecided
    {
        private readonly Span<int> bag, placeInBag, before, after;

        public Undecided(Span<int> storage)
        {
            Count = storage.Length / 4;
            bag = storage[..Count];
            placeInBag = storage.Slice(Count, Count);
            before = storage.Slice(2 * Count, Count);
            after = storage[(3 * Count)..];
            for (var rank = 0; rank < Count; rank++)
            {
                (bag[rank], placeInBag[rank], before[rank], after[rank]) = (rank, rank, rank - 1, rank + 1);
            }

            after[^1] = -1;
        }

        public int Count { get; private set; }

        public readonly int Pick(RandomSource random) => bag[random.NextIndex(Count)];

        public readonly int Nearest(int rank, RandomSource random)
        {
            int left = before[rank], right = after[rank];
            if (left < 0 || right < 0)
            {
                return Math.Max(left, right);
            }

            // The coin only decides between equal distances.
            return (2 * (rank - left)) + random.NextIndex(2) <= 2 * (right - rank) ? left : right;
        }

        public void Remove(int rank)
        {
            var last = bag[--Count];
            bag[placeInBag[rank]] = last;
            placeInBag[last] = placeInBag[rank];
            if (before[rank] >= 0)
            {
                after[before[rank]] = after[rank];
            }

            if (after[rank] >= 0)
            {
                before[after[rank]] = before[rank];
            }
        }
    }
}
