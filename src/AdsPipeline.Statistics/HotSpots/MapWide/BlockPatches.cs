using System.Runtime.CompilerServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// A year's patches on the blocks, and the way in which chance scatters them: whole, in proportion
/// to risk, and not onto ground that a larger patch has taken. Thread-safe.
/// </summary>
internal sealed class BlockPatches
{
    /// <summary>Patches fall at random on ground that is larger than the cache, so it is asked for this many patches early.</summary>
    public const int FetchedAhead = 6;

    private const int Whole = byte.MaxValue;

    // On ground that is nearly all damaged there may be no free place to find.
    private const int MostTries = 20;

    private readonly Tiling blocks;
    private readonly int[] firstCover;
    private readonly Cover[] covers;

    /// <param name="classes">Of the patches, in their given order; empty if all follow the same risk.</param>
    public BlockPatches(IReadOnlyList<DamagePatch> patches, IReadOnlyList<SizeClass> classes, BlockRisk risk)
    {
        blocks = risk.Lattice.Blocks;
        var ordered = new List<DamagePatch>(patches.Count);
        var groups = new List<PatchGroup>();
        SizeClass everyPatch = new([.. Enumerable.Range(0, patches.Count)], RiskBand.All);
        foreach (var (members, band) in classes.Reverse().DefaultIfEmpty(everyPatch))
        {
            groups.Add(new(ordered.Count, members.Length, classes.Count == 0 ? risk : risk.Within(band)));
            ordered.AddRange(members.Select(index => patches[index]).OrderByDescending(patch => patch.AreaHa));
        }

        Groups = groups;
        Features = [.. ordered.Select(patch => new WeightedFeature(risk.Lattice.Coarsen(patch.Footprint), patch.Weight))];
        Marks = Array.ConvertAll(Features, feature => Math.Sqrt(feature.Weight));

        var allCovers = new List<Cover>();
        firstCover = new int[ordered.Count + 1];
        for (var patch = 0; patch < ordered.Count; patch++)
        {
            AddCovers(Features[patch].Footprint, ordered[patch].AreaHa / risk.Lattice.BlockHa, allCovers);
            firstCover[patch + 1] = allCovers.Count;
        }

        covers = [.. allCovers];
    }

    /// <summary>In the order in which they are placed.</summary>
    public WeightedFeature[] Features { get; }

    /// <summary>
    /// What each adds to a cluster's strength: the square root of its weight. By weight itself, the
    /// two or three largest patches would decide every test.
    /// </summary>
    public double[] Marks { get; }

    public IReadOnlyList<PatchGroup> Groups { get; }

    /// <summary>Writes a block for each patch's anchor.</summary>
    /// <param name="taken">Working space, one for each block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(RandomSource random, Span<int> anchors, Span<byte> taken)
    {
        taken.Clear();
        foreach (var (first, count, risk) in Groups)
        {
            risk.Sampler.Draw(random, anchors.Slice(first, count));
            for (var patch = first; patch < first + count && covers.Length > 0; patch++)
            {
                var upcoming = anchors[Math.Min(patch + FetchedAhead, first + count - 1)];
                Prefetch.Line(ref taken[upcoming]);
                Prefetch.Line(ref taken[Math.Max(upcoming - blocks.Columns, 0)]);
                Prefetch.Line(ref taken[Math.Min(upcoming + blocks.Columns, taken.Length - 1)]);
                var ground = covers.AsSpan(firstCover[patch]..firstCover[patch + 1]);
                for (var tries = 1; tries < MostTries && Collides(ground, anchors[patch], taken, random); tries++)
                {
                    risk.Sampler.Draw(random, anchors.Slice(patch, 1));
                }

                Take(ground, anchors[patch], taken);
            }
        }
    }

    private static void AddCovers(Footprint footprint, double areaInBlocks, List<Cover> covers)
    {
        if (areaInBlocks <= 0)
        {
            return;
        }

        foreach (var (column, row, share) in footprint.CellsOrAnchor)
        {
            var amount = (int)Math.Round(Whole * Math.Min(1, share * areaInBlocks));
            covers.Add(new(column - footprint.Column, row - footprint.Row, amount));
        }
    }

    /// <summary>Where in a block the taken part lies is unknown, so its share is the chance of meeting it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Collides(ReadOnlySpan<Cover> ground, int anchor, ReadOnlySpan<byte> taken, RandomSource random)
    {
        var (row, column) = Math.DivRem(anchor, blocks.Columns);
        var clear = 1.0;
        foreach (var cover in ground)
        {
            var block = BlockAt(column + cover.Across, row + cover.Down);
            if (block >= 0 && taken[block] > 0)
            {
                clear *= taken[block] + cover.Amount > Whole ? 0 : 1 - ((double)taken[block] / Whole);
            }
        }

        return clear < 1 && random.NextDouble() >= clear;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(ReadOnlySpan<Cover> ground, int anchor, Span<byte> taken)
    {
        var (row, column) = Math.DivRem(anchor, blocks.Columns);
        foreach (var cover in ground)
        {
            var block = BlockAt(column + cover.Across, row + cover.Down);
            if (block >= 0)
            {
                taken[block] = (byte)Math.Min(Whole, taken[block] + cover.Amount);
            }
        }
    }

    /// <summary>-1 off the lattice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BlockAt(int column, int row) =>
        (uint)column < blocks.Columns && (uint)row < blocks.Rows ? (row * blocks.Columns) + column : -1;

    /// <summary>How much of a block near its anchor a patch takes up, out of <see cref="Whole"/>.</summary>
    private readonly record struct Cover(int Across, int Down, int Amount);
}

/// <summary>Consecutive patches that follow the same risk.</summary>
internal sealed record PatchGroup(int First, int Count, BlockRisk Risk);
