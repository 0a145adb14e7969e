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
/// put. What it found lasts until the next search. An instance belongs to one thread.
/// </summary>
internal sealed class ClusterFinder(BlockPatches patches, StampSet stamps, ClusterRule rule, BlockLattice lattice)
{
    /// <summary>The strength of ground that holds fewer than two patches, which is no cluster.</summary>
    public const double NoStrength = double.NegativeInfinity;

    private const int Sparse = 0, Unjoined = -1;

    private readonly Tiling tiling = lattice.Blocks;
    private readonly ImprintBins bins = new(lattice.Blocks, null, new Arena());
    private readonly List<Imprint> imprints = [];
    private readonly List<DenseBlock> dense = [];
    private readonly List<Cluster> clusters = [];
    private readonly Stack<int> frontier = new();
    private readonly int[] anchors = new int[patches.Features.Length];
    private readonly byte[] taken = new byte[lattice.Count];

    // Each dense block's cluster, counted from 1.
    private readonly int[] labels = new int[lattice.Count];

    public ReadOnlySpan<DenseBlock> DenseBlocks => CollectionsMarshal.AsSpan(dense);

    public int Clusters => clusters.Count;

    /// <summary>-1 if the block is in none.</summary>
    public int ClusterOf(int block) => labels[block] - 1;

    /// <summary>
    /// The marks of a cluster's patches beyond those that chance would put on that ground. Its
    /// largest patch is left out, because a patch is not clustered with itself.
    /// </summary>
    public double StrengthOf(int cluster)
    {
        var found = clusters[cluster];
        return found.Patches < 2 ? NoStrength : found.Marks - found.LargestMark - found.ExpectedMarks;
    }

    public double Strongest()
    {
        var strongest = NoStrength;
        for (var cluster = 0; cluster < clusters.Count; cluster++)
        {
            strongest = Math.Max(strongest, StrengthOf(cluster));
        }

        return strongest;
    }

    public void SearchObserved()
    {
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            var (footprint, weight) = patches.Features[patch];
            anchors[patch] = patches.BlockAt(footprint.Column, footprint.Row);
            stamps.Place(patch, footprint.Column, footprint.Row, weight, imprints);
        }

        Search();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SearchRandomized(RandomSource random)
    {
        patches.Scatter(random, anchors, taken);
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            var (row, column) = Math.DivRem(anchors[patch], tiling.Columns);
            stamps.Place(patch, column, row, patches.Features[patch].Weight, imprints);
        }

        Search();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search()
    {
        foreach (var earlier in DenseBlocks)
        {
            labels[earlier.Block] = Sparse;
        }

        dense.Clear();
        clusters.Clear();
        bins.Fill(CollectionsMarshal.AsSpan(imprints));
        imprints.Clear();
        for (var tile = 0; tile < tiling.Count; tile++)
        {
            if (rule.Thresholds[tile] is { } thresholds && !bins[tile].IsEmpty)
            {
                Threshold(tile, thresholds);
            }
        }

        foreach (var block in DenseBlocks)
        {
            if (labels[block.Block] == Unjoined)
            {
                Grow(block.Block);
            }
        }

        CountPatches();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Threshold(int tile, float[] thresholds)
    {
        var box = tiling.Box(tile);
        var canvas = new TileCanvas<float>(stackalloc float[TileCanvas<float>.StorageLength], box);
        stamps.Paint(bins[tile], canvas);
        foreach (var offset in new OffsetsAbove(canvas.Values, thresholds))
        {
            var block = tiling.CellAt(box, offset);
            labels[block] = Unjoined;
            dense.Add(new(block, canvas.Values[offset] / thresholds[offset]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(int first)
    {
        var label = clusters.Count + 1;
        var expectedMarks = 0.0;
        Join(first, label);
        while (frontier.TryPop(out var block))
        {
            expectedMarks += rule.ExpectedMarks[block];
            var (row, column) = Math.DivRem(block, tiling.Columns);
            Join(patches.BlockAt(column - 1, row), label);
            Join(patches.BlockAt(column + 1, row), label);
            Join(patches.BlockAt(column, row - 1), label);
            Join(patches.BlockAt(column, row + 1), label);
        }

        clusters.Add(new() { ExpectedMarks = expectedMarks });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int block, int label)
    {
        if (block >= 0 && labels[block] == Unjoined)
        {
            labels[block] = label;
            frontier.Push(block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountPatches()
    {
        var found = CollectionsMarshal.AsSpan(clusters);
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            if (anchors[patch] >= 0 && labels[anchors[patch]] != Sparse)
            {
                ref var cluster = ref found[ClusterOf(anchors[patch])];
                cluster.Patches++;
                cluster.Marks += patches.Marks[patch];
                cluster.LargestMark = Math.Max(cluster.LargestMark, patches.Marks[patch]);
            }
        }
    }

    private struct Cluster
    {
        public int Patches;
        public double Marks;
        public double LargestMark;
        public double ExpectedMarks;
    }
}
