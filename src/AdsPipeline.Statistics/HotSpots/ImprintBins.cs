using System.Runtime.CompilerServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>One surface's imprints by tile, in the order given. Those that meet no wanted cell are dropped. For one thread.</summary>
internal sealed class ImprintBins(Tiling tiling, WantedBlocks? wanted)
{
    private readonly List<Imprint>?[] bins = new List<Imprint>?[tiling.Count];

    public List<Imprint>? this[int tile] => bins[tile];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Imprint imprint)
    {
        if (wanted is null || wanted.Meets(imprint.Box))
        {
            tiling.Bin(bins, imprint.Box, imprint);
        }
    }

    public void Clear()
    {
        foreach (var bin in bins)
        {
            bin?.Clear();
        }
    }
}
