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
    private readonly List<DenseBlock> dense = [];
    private readonly List<Cluster> clusters = [];
    private readonly float[] thresholds = rule.Thresholds;
    private readonly int[] anchors = new int[patches.Features.Length];
    private readonly PlacedStamp[] placed = new PlacedStamp[patches.Features.Length];
    private readonly byte[] taken = arena.Take<byte>(lattice.Count);

    // Each block's density; once it has joined a cluster, -1 less that cluster's number.
    private readonly float[] canvas = arena.TakeCleared<float>(BlockStamps.Lead + lattice.Count);

    /// <summary>Those in the clusters.</summary>
    public ReadOnlySpan<DenseBlock> DenseBlocks => CollectionsMarshal.AsSpan(dense);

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
        return found.Patches < 2 ? NoStrength : found.Marks - found.LargestMark - found.ExpectedMarks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        stamps.Erase(placed, canvas);
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            var footprint = patches.Features[patch].Footprint;
            anchors[patch] = patches.BlockAt(footprint.Column, footprint.Row);
            placed[patch] = stamps.Place(patch, footprint.Column, footprint.Row);
        }

        Search();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SearchRandomized(RandomSource random)
    {
        stamps.Erase(placed, canvas);
        patches.Scatter(random, anchors, taken.AsSpan(0, blocks));
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            var (row, column) = Math.DivRem(anchors[patch], columns);
            placed[patch] = stamps.Place(patch, column, row);
        }

        Search();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search()
    {
        dense.Clear();
        clusters.Clear();
        stamps.Paint(placed, canvas);
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            if (IsDenseAndFree(anchors[patch]))
            {
                Grow(anchors[patch]);
            }

            if (anchors[patch] >= 0 && canvas[BlockStamps.Lead + anchors[patch]] < 0)
            {
                Count(patch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsDenseAndFree(int block) =>
        (uint)block < blocks && canvas[BlockStamps.Lead + block] > thresholds[BlockStamps.Lead + block];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(int patch)
    {
        ref var cluster = ref CollectionsMarshal.AsSpan(clusters)[ClusterOf(anchors[patch])];
        cluster.Patches++;
        cluster.Marks += patches.Marks[patch];
        cluster.LargestMark = Math.Max(cluster.LargestMark, patches.Marks[patch]);
    }

    // The spare columns are never dense, so no cluster runs from the end of a row into the next.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(int first)
    {
        var expectedMarks = 0.0;
        var next = dense.Count;
        for (Join(first); next < dense.Count; next++)
        {
            var block = dense[next].Block;
            expectedMarks += rule.ExpectedMarks(block);
            Join(block - 1);
            Join(block + 1);
            Join(block - columns);
            Join(block + columns);
        }

        clusters.Add(new() { ExpectedMarks = expectedMarks });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int block)
    {
        if (IsDenseAndFree(block))
        {
            var place = BlockStamps.Lead + block;
            dense.Add(new(block, canvas[place] / thresholds[place]));
            canvas[place] = -1 - clusters.Count;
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
