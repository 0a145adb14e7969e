using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Estimators;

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
        var open = new Undecided(frameSize <= 512 ? stackalloc Place[frameSize + 2] : new Place[frameSize + 2], sampleSize);
        while (open.Count > 1 && sampleSize < frameSize)
        {
            var one = open.Pick(random);
            var other = open.Nearest(one, random);
            var joint = open.Mass(one) + open.Mass(other);
            var isFull = joint >= frameSize;
            int high = Select(isFull, frameSize, joint), low = joint - high;
            var winner = Select(random.NextIndex(high - low) < open.Mass(one) - low, one, other);
            var loser = one + other - winner;
            open.Mass(winner) = high;
            open.Mass(loser) = low;
            open.Remove(Select(isFull, winner, loser));
            if (joint == frameSize)
            {
                open.Remove(loser);
            }
        }

        for (var rank = 0; rank < frameSize; rank++)
        {
            chosen[rank] = open.Mass(rank + 1) == frameSize;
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

    // These choices are coin tosses, and the compiler would make a branch of each, mispredicted half the time.
    private static int Select(bool condition, int ifTrue, int ifFalse) => ifFalse + ((ifTrue - ifFalse) & -(condition ? 1 : 0));

    /// <summary>A transect's probability (in units of 1/N, so that it stays exact), its links, and one slot of the bag.</summary>
    private struct Place(int mass, int place)
    {
        public int Mass = mass, Before = place - 1, After = place + 1, BagSlot = place - 1, BagEntry = place + 1;
    }

    /// <summary>
    /// The undecided transects, as a bag to pick from and a chain of neighbours. They count from 1; 0 and N + 1 mark the ends.
    /// </summary>
    private ref struct Undecided
    {
        private readonly Span<Place> places;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Undecided(Span<Place> storage, int mass)
        {
            places = storage;
            Count = storage.Length - 2;
            for (var place = 0; place < storage.Length; place++)
            {
                places[place] = new Place(mass, place);
            }
        }

        public int Count { get; private set; }

        public readonly ref int Mass(int transect) => ref places[transect].Mass;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int Pick(RandomSource random) => places[random.NextIndex(Count)].BagEntry;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int Nearest(int transect, RandomSource random)
        {
            int before = places[transect].Before, after = places[transect].After;

            // The coin only decides between equal distances.
            var isBeforeNearer = (2 * (transect - before)) + random.NextIndex(2) <= 2 * (after - transect);
            return Select((after == places.Length - 1) | ((before > 0) & isBeforeNearer), before, after);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Remove(int transect)
        {
            var (gone, last) = (places[transect], places[--Count].BagEntry);
            places[gone.BagSlot].BagEntry = last;
            places[last].BagSlot = gone.BagSlot;
            places[gone.Before].After = gone.After;
            places[gone.After].Before = gone.Before;
        }
    }
}
