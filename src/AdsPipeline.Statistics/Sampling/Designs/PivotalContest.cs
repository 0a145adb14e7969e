using System.Runtime.CompilerServices;
using static AdsPipeline.Statistics.Sampling.Designs.SampleDrawing;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// Draws samples of <see cref="LocalPivotalDesign"/>, on one thread. The undecided transects are held both in a bag to
/// pick from and in a chain of neighbours. They count from 1; 0 and N + 1 mark the chain's ends.
/// </summary>
internal sealed class PivotalContest
{
    private readonly int frameSize;
    private readonly Place[] start;
    private readonly Place[] current;

    public PivotalContest(int frameSize, int sampleSize)
    {
        this.frameSize = frameSize;
        start = new Place[frameSize + 2];
        current = new Place[frameSize + 2];
        for (var place = 0; place < start.Length; place++)
        {
            start[place] = new Place(sampleSize, place);
        }
    }

    /// <summary>Fills the sample with ascending ranks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(RandomSource random, Span<int> sample)
    {
        var places = current;
        var full = frameSize;
        start.AsSpan().CopyTo(places);
        for (var open = sample.Length < full ? full : 0; open > 1;)
        {
            var one = places[random.NextIndex(open)].BagEntry;
            ref var picked = ref places[one];

            // The coin only decides between equal distances.
            var isBeforeNearer = (2 * (one - picked.Before)) + random.NextIndex(2) <= 2 * (picked.After - one);
            var other = Select((picked.After > full) | ((picked.Before > 0) & isBeforeNearer), picked.Before, picked.After);
            ref var rival = ref places[other];

            var joint = picked.Mass + rival.Mass;
            var isFull = joint >= full;
            var high = Select(isFull, full, joint);
            var low = joint - high;
            var wins = random.NextIndex(high - low) < picked.Mass - low;
            picked.Mass = Select(wins, high, low);
            rival.Mass = joint - picked.Mass;

            // A winner that is full is in the sample; otherwise the loser is out of it.
            var decided = Select(wins == isFull, one, other);
            Remove(places, decided, --open);
            if (joint == full)
            {
                Remove(places, one + other - decided, --open);
            }
        }

        // Writing every rank and advancing only past chosen ones avoids a branch that cannot be predicted.
        var taken = 0;
        for (var rank = 0; taken < sample.Length; rank++)
        {
            sample[taken] = rank;
            taken += places[rank + 1].Mass == full ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Remove(Place[] places, int transect, int lastSlot)
    {
        var gone = places[transect];
        var last = places[lastSlot].BagEntry;
        places[gone.BagSlot].BagEntry = last;
        places[last].BagSlot = gone.BagSlot;
        places[gone.Before].After = gone.After;
        places[gone.After].Before = gone.Before;
    }

    /// <summary>A transect's probability (in units of 1/N, so that it stays exact), its links, and one slot of the bag.</summary>
    private struct Place(int mass, int place)
    {
        public int Mass = mass;
        public int Before = place - 1;
        public int After = place + 1;
        public int BagSlot = place - 1;
        public int BagEntry = place + 1;
    }
}
