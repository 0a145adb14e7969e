using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>A block above its threshold.</summary>
/// <param name="Excess">Its density over its threshold: more than 1.</param>
internal readonly record struct DenseBlock(int Block, float Excess);

/// <summary>
/// Thresholds one surface after another, joins the dense blocks into clusters by their sides, and
/// scores them. The observed surface and the randomized ones differ only in where the patches are
/// put. Only blocks near a patch are visited. What it found lasts until the next search.
/// An instance belongs to one thread.
/// </summary>
internal sealed class ClusterFinder(BlockPatches patches, BlockStamps stamps, ClusterRule rule, BlockLattice lattice, Arena arena)
{
    /// <summary>The strength of ground that holds fewer than two patches, which is no cluster.</summary>
    public const double NoStrength = double.NegativeInfinity;

    private const int Sparse = 0, Unjoined = -1;

    private readonly int columns = lattice.Blocks.Columns;
    private readonly int blocks = lattice.Count;
    private readonly List<DenseBlock> dense = [];
    private readonly List<Cluster> clusters = [];
    private readonly Stack<int> frontier = new();
    private readonly int[] anchors = new int[patches.Features.Length];
    private readonly PlacedStamp[] placed = new PlacedStamp[patches.Features.Length];
    private readonly byte[] taken = arena.Take<byte>(lattice.Count);

    // All zero between searches.
    private readonly float[] canvas = arena.TakeCleared<float>(BlockStamps.Lead + lattice.Count);

    // Each dense block's cluster, counted from 1.
    private readonly int[] labels = arena.TakeCleared<int>(lattice.Count);

    public ReadOnlySpan<DenseBlock> DenseBlocks => CollectionsMarshal.AsSpan(dense);

    /// <summary>Those that hold a patch.</summary>
    public int Clusters => clusters.Count;

    /// <summary>Negative if the block is in none.</summary>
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
        foreach (var earlier in DenseBlocks)
        {
            labels[earlier.Block] = Sparse;
        }

        dense.Clear();
        clusters.Clear();
        stamps.Paint(placed, canvas);
        ThresholdAndClear();
        for (var patch = 0; patch < anchors.Length; patch++)
        {
            if (anchors[patch] >= 0 && labels[anchors[patch]] != Sparse)
            {
                Count(patch);
            }
        }
    }

    /// <summary>A block under several stamps is judged at the first, and is zero by the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ThresholdAndClear()
    {
        var thresholds = rule.Thresholds;
        foreach (var stamp in placed)
        {
            for (var column = 0; column < stamp.Width; column += BlockStamps.Lanes)
            {
                for (int row = 0, first = stamp.Target + column; row < stamp.Rows; row++, first += columns)
                {
                    var sums = canvas.AsSpan(first, BlockStamps.Lanes);
                    var isDense = Vector256.GreaterThan(Vector256.Create<float>(sums), Vector256.Create(thresholds, first));
                    for (var lanes = isDense.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
                    {
                        var place = first + BitOperations.TrailingZeroCount(lanes);
                        labels[place - BlockStamps.Lead] = Unjoined;
                        dense.Add(new(place - BlockStamps.Lead, canvas[place] / thresholds[place]));
                    }

                    Vector256<float>.Zero.CopyTo(sums);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int patch)
    {
        if (labels[anchors[patch]] == Unjoined)
        {
            Grow(anchors[patch]);
        }

        ref var cluster = ref CollectionsMarshal.AsSpan(clusters)[ClusterOf(anchors[patch])];
        cluster.Patches++;
        cluster.Marks += patches.Marks[patch];
        cluster.LargestMark = Math.Max(cluster.LargestMark, patches.Marks[patch]);
    }

    // The spare columns are never dense, so no cluster runs from the end of a row into the next.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(int first)
    {
        var label = clusters.Count + 1;
        var expectedMarks = 0.0;
        Join(first, label);
        while (frontier.TryPop(out var block))
        {
            expectedMarks += rule.ExpectedMarks(block);
            Join(block - 1, label);
            Join(block + 1, label);
            Join(block - columns, label);
            Join(block + columns, label);
        }

        clusters.Add(new() { ExpectedMarks = expectedMarks });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int block, int label)
    {
        if ((uint)block < blocks && labels[block] == Unjoined)
        {
            labels[block] = label;
            frontier.Push(block);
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
