using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>A block above its threshold.</summary>
/// <param name="Excess">Its density over its threshold: more than 1.</param>
internal readonly record struct DenseBlock(int Block, float Excess);

/// <summary>
/// Thresholds one surface after another, joins the dense blocks into clusters by their sides, and
/// scores them. The observed surface and the randomized ones differ only in where the patches are
/// put. Clusters are grown from the patches, so empty ground costs nothing.
/// What it found lasts until the next search.
/// An instance belongs to one thread.
/// </summary>
internal sealed class ClusterFinder(BlockPatches patches, BlockStamps stamps, ClusterRule rule, BlockLattice lattice, Arena arena)
{
    /// <summary>The strength of ground that holds fewer than two patches, which is no cluster.</summary>
    public const double NoStrength = double.NegativeInfinity;

    private readonly int columns = lattice.Blocks.Columns;
    private readonly int blocks = lattice.Count;
    private readonly List<Cluster> clusters = [];
    private readonly float[] thresholds = rule.Thresholds;
    private readonly int[] anchors = new int[patches.Features.Length];
    private readonly PlacedStamp[] placed = new PlacedStamp[patches.Features.Length];

    // From the north, so that a surface far larger than the cache is gone through once, in order.
    private readonly PlacedStamp[] byRow = new PlacedStamp[patches.Features.Length];
    private readonly int[] rowStarts = new int[lattice.Blocks.Rows + 1];
    private readonly int[] rows = new int[patches.Features.Length];
    private readonly byte[] taken = arena.Take<byte>(lattice.Count);

    // Each block's density; once it has joined a cluster, -1 less that cluster's number.
    private readonly float[] canvas = arena.TakeCleared<float>(BlockStamps.Lead + lattice.Count);

    private DenseBlock[] dense = new DenseBlock[1024];
    private int denseCount;

    /// <summary>Those in the clusters.</summary>
    public ReadOnlySpan<DenseBlock> DenseBlocks => dense.AsSpan(0, denseCount);

    /// <summary>Those that hold a patch.</summary>
    public int Clusters => clusters.Count;

    /// <param name="block">One of <see cref="DenseBlocks"/>.</param>
    public int ClusterOf(int block) => (int)(-1 - canvas[BlockStamps.Lead + block]);

    /// <summary>
    /// The marks of a cluster's patches beyond those that chance would put on that ground. Its
    /// largest patch is left out, because a patch is not clustered with itself.
    /// </summary>
    public double StrengthOf(int cluster)
    {
        var found = clusters[cluster];
        return found.Patches < 2
            ? NoStrength
            : found.Marks - found.LargestMark - rule.ExpectedMarks(dense.AsSpan(found.FirstBlock, found.Blocks));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Strongest()
    {
        var strongest = NoStrength;
        for (var cluster = 0; cluster < clusters.Count; cluster++)
        {
            // What chance would put there only lowers a strength, so few clusters need it worked out.
            if (clusters[cluster].Marks - clusters[cluster].LargestMark > strongest)
            {
                strongest = Math.Max(strongest, StrengthOf(cluster));
            }
        }

        return strongest;
    }

    public void SearchObserved()
    {
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            var footprint = patches.Features[patch].Footprint;
            rows[patch] = Math.Clamp(footprint.Row, 0, lattice.Blocks.Rows - 1);
            placed[patch] = stamps.Place(patch, patches.BlockAt(footprint.Column, footprint.Row), footprint.Column, footprint.Row);
        }

        Search();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SearchRandomized(RandomSource random)
    {
        patches.Scatter(random, anchors, taken.AsSpan(0, blocks));
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            var (row, column) = Math.DivRem(anchors[patch], columns);
            rows[patch] = row;
            placed[patch] = stamps.Place(patch, anchors[patch], column, row);
        }

        Search();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search()
    {
        stamps.Erase(byRow, canvas);
        denseCount = 0;
        clusters.Clear();
        SortByRow();
        stamps.Paint(byRow, canvas);
        for (var place = 0; place < byRow.Length; place++)
        {
            FetchAround(byRow[Math.Min(place + BlockPatches.FetchedAhead, byRow.Length - 1)].Anchor);
            var anchor = byRow[place].Anchor;
            if (IsDenseAndFree(anchor))
            {
                Grow(anchor);
            }

            if (anchor >= 0 && canvas[BlockStamps.Lead + anchor] < 0)
            {
                Count(byRow[place].Patch, anchor);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByRow()
    {
        var next = rowStarts;
        Array.Clear(next);
        foreach (var row in rows)
        {
            next[row + 1]++;
        }

        for (var row = 1; row < next.Length; row++)
        {
            next[row] += next[row - 1];
        }

        for (var patch = 0; patch < rows.Length; patch++)
        {
            byRow[next[rows[patch]]++] = placed[patch];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchAround(int block)
    {
        for (var row = -BlockStamps.UsualRows / 2; row <= BlockStamps.UsualRows / 2; row++)
        {
            Prefetch.At(canvas, BlockStamps.Lead + block + (row * columns));
            Prefetch.At(thresholds, BlockStamps.Lead + block + (row * columns));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsDenseAndFree(int block) =>
        (uint)block < blocks && canvas[BlockStamps.Lead + block] > thresholds[BlockStamps.Lead + block];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(int patch, int anchor)
    {
        ref var cluster = ref CollectionsMarshal.AsSpan(clusters)[ClusterOf(anchor)];
        cluster.Patches++;
        cluster.Marks += patches.Marks[patch];
        cluster.LargestMark = Math.Max(cluster.LargestMark, patches.Marks[patch]);
    }

    // The spare columns are never dense, so no cluster runs from the end of a row into the next.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(int first)
    {
        var label = BitConverter.SingleToInt32Bits(-1 - clusters.Count);
        var start = denseCount;
        var end = Join(first, label, start);
        for (var next = start; next < end; next++)
        {
            // A block's four sides, and the first block of the next cluster.
            if (end + 5 > dense.Length)
            {
                Array.Resize(ref dense, 2 * dense.Length);
            }

            var block = dense[next].Block;
            end = Join(block - 1, label, end);
            end = Join(block + 1, label, end);
            end = Join(block - columns, label, end);
            end = Join(block + columns, label, end);
        }

        denseCount = end;
        clusters.Add(new() { FirstBlock = start, Blocks = end - start });
    }

    /// <summary>Whether a block is dense cannot be predicted, so it is always written down, and counted only if so.</summary>
    /// <returns>The new count.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Join(int block, int label, int count)
    {
        if ((uint)block >= blocks)
        {
            return count;
        }

        ref var density = ref canvas[BlockStamps.Lead + block];
        var threshold = thresholds[BlockStamps.Lead + block];
        var joins = density > threshold ? 1 : 0;
        dense[count] = new(block, density / threshold);
        ref var bits = ref Unsafe.As<float, int>(ref density);
        bits ^= (bits ^ label) & -joins;
        return count + joins;
    }

    private struct Cluster
    {
        public int Patches;
        public double Marks;
        public double LargestMark;
        public int FirstBlock;
        public int Blocks;
    }
}
