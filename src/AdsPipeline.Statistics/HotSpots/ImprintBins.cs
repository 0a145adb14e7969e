using System.Runtime.CompilerServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>One surface's imprints by tile, in the order given. Those that meet no wanted cell are dropped. Filled by one thread.</summary>
internal sealed class ImprintBins(Tiling tiling, WantedBlocks? wanted, Arena arena)
{
    private readonly int[] starts = new int[tiling.Count + 2];
    private Imprint[] sorted = [];

    public ReadOnlySpan<Imprint> this[int tile] => sorted.AsSpan(starts[tile], starts[tile + 1] - starts[tile]);

    /// <summary>Replaces the content by a counting sort. An imprint is listed under every tile that it meets.</summary>
    /// <param name="imprints">Is overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<Imprint> imprints)
    {
        var (kept, across, next) = (0, tiling.Across, starts);
        Array.Clear(next);
        foreach (var imprint in imprints)
        {
            if (wanted is not null && !wanted.Meets(imprint.Box))
            {
                continue;
            }

            imprints[kept++] = imprint;
            var tiles = tiling.TilesMeeting(imprint.Box);
            for (var down = tiles.Top; down < tiles.Bottom; down++)
            {
                for (var tile = (down * across) + tiles.Left; tile < (down * across) + tiles.Right; tile++)
                {
                    next[tile + 2]++;
                }
            }
        }

        // Each tile's start is kept one place on, where it grows into the next tile's start as the imprints are put down.
        for (var tile = 2; tile < next.Length; tile++)
        {
            next[tile] += next[tile - 1];
        }

        var into = sorted = sorted.Length >= next[^1] ? sorted : arena.Take<Imprint>(next[^1]);
        foreach (var imprint in imprints[..kept])
        {
            var tiles = tiling.TilesMeeting(imprint.Box);
            for (var down = tiles.Top; down < tiles.Bottom; down++)
            {
                for (var tile = (down * across) + tiles.Left; tile < (down * across) + tiles.Right; tile++)
                {
                    into[next[tile + 1]++] = imprint;
                }
            }
        }
    }
}
