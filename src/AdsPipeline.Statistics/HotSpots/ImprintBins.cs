using System.Buffers;
using System.Runtime.CompilerServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>One surface's imprints by tile, in the order given. Those that meet no wanted cell are dropped. Filled by one thread.</summary>
internal sealed class ImprintBins(Tiling tiling, WantedBlocks? wanted, Arena arena)
{
    private const int Corners = 4;
    private const int FetchedAhead = 12;

    private readonly int[] starts = new int[tiling.Count + 2];
    private Imprint[] sorted = [];

    public ReadOnlySpan<Imprint> this[int tile] => sorted.AsSpan(starts[tile], starts[tile + 1] - starts[tile]);

    /// <summary>Replaces the content by a counting sort. An imprint is listed under every tile that it meets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<Imprint> imprints)
    {
        var entries = ArrayPool<Entry>.Shared.Rent((2 * imprints.Length) + Corners);
        var listed = List(imprints, ref entries);
        var next = starts;
        Array.Clear(next);
        foreach (var entry in listed)
        {
            next[entry.Tile + 2]++;
        }

        // Each tile's start is kept one place on, where it grows into the next tile's start as the imprints are put down.
        for (var tile = 2; tile < next.Length; tile++)
        {
            next[tile] += next[tile - 1];
        }

        sorted = sorted.Length >= listed.Length ? sorted : arena.Take<Imprint>(listed.Length);
        var into = sorted;
        foreach (var entry in listed)
        {
            into[next[entry.Tile + 1]++] = imprints[entry.Imprint];
        }

        ArrayPool<Entry>.Shared.Return(entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Entry> List(ReadOnlySpan<Imprint> imprints, ref Entry[] entries)
    {
        var across = tiling.Across;
        var count = 0;
        for (var index = 0; index < imprints.Length; index++)
        {
            wanted?.Fetch(imprints[Math.Min(index + FetchedAhead, imprints.Length - 1)].Box);
            var box = imprints[index].Box.Intersect(tiling.Whole);
            if (box.IsEmpty)
            {
                continue;
            }

            var left = box.Left >> Tiling.Shift;
            var top = box.Top >> Tiling.Shift;
            var moreAcross = ((box.Right - 1) >> Tiling.Shift) - left;
            var moreDown = ((box.Bottom - 1) >> Tiling.Shift) - top;
            var first = (top * across) + left;
            var kept = wanted is null || wanted.Meets(box) ? 1 : 0;
            Reserve(ref entries, count + Corners + ((moreAcross + 1) * (moreDown + 1)));
            if ((moreAcross | moreDown) <= 1)
            {
                // Places are random, so a branch for each tile would be mispredicted. An entry that is not counted is overwritten.
                entries[count] = new(first, index);
                count += kept;
                entries[count] = new(first + 1, index);
                count += kept & moreAcross;
                entries[count] = new(first + across, index);
                count += kept & moreDown;
                entries[count] = new(first + across + 1, index);
                count += kept & moreAcross & moreDown;
                continue;
            }

            for (var down = 0; down <= moreDown && kept == 1; down++)
            {
                for (var tile = 0; tile <= moreAcross; tile++)
                {
                    entries[count++] = new(first + (down * across) + tile, index);
                }
            }
        }

        return entries.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reserve(ref Entry[] entries, int length)
    {
        if (length > entries.Length)
        {
            var larger = ArrayPool<Entry>.Shared.Rent(2 * length);
            entries.CopyTo(larger, 0);
            ArrayPool<Entry>.Shared.Return(entries);
            entries = larger;
        }
    }

    private readonly record struct Entry(int Tile, int Imprint);
}
