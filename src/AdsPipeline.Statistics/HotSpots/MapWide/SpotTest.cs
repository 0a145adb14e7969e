using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// Gives each hot spot a p-value that holds across the whole map: the share of randomizations whose
/// strongest cluster, anywhere, is at least as strong as the cluster that the spot lies in.
/// One number is kept of each randomization. The result is the same on any number of threads.
/// </summary>
internal sealed class SpotTest
{
    /// <summary>A spot is significant at this p-value or less.</summary>
    public const double Level = 0.05;

    /// <summary>With fewer, no p-value is as small as <see cref="Level"/>.</summary>
    public const int LeastRandomizations = 19;

    // Each thread holds five bytes for each block.
    private const int MostBlocksInWork = 100_000_000;

    private readonly BlockRisk risk;
    private readonly HotSpotOptions options;
    private readonly IReadOnlyList<DamagePatch> patches;
    private readonly ClusterFinder observed;
    private readonly ExcessTally excess = new();

    // Ascending.
    private readonly double[] strongest;

    /// <param name="patches">Each has a weight, and reaches a cell at risk.</param>
    /// <param name="classes">Those of algorithm 4; empty if every patch follows the same risk.</param>
    public SpotTest(
        IReadOnlyList<DamagePatch> patches, IReadOnlyList<SizeClass> classes, BlockRisk risk,
        HotSpotOptions options, RandomSource random, ParallelOptions parallel, Arena arena)
    {
        this.patches = patches;
        this.risk = risk;
        this.options = options;
        var onBlocks = new BlockPatches(patches, classes, risk);
        var stamps = new StampSet(onBlocks.Features, risk.Lattice.Kernel, parallel, arena, StampSet.DefaultBudget);
        var rule = new ClusterRule(onBlocks, risk, options.Alpha);
        ClusterFinder NewFinder() => new(onBlocks, stamps, rule, risk.Lattice);

        observed = NewFinder();
        observed.SearchObserved();
        var hasCluster = observed.Strongest() > ClusterFinder.NoStrength;
        strongest = new double[hasCluster ? options.Randomizations : 0];
        Randomize(NewFinder, random, parallel);
        Array.Sort(strongest);
    }

    /// <summary>
    /// A spot takes the p-value of the cluster that holds most of it. It is 1 for a spot in none, and
    /// for a crumb: one that holds no patch, beside a larger spot of the same cluster.
    /// </summary>
    /// <param name="spots">The cells of each, the largest spot first.</param>
    public double[] PValues(IReadOnlyList<IReadOnlyList<int>> spots)
    {
        var columns = risk.Grid.Tiling.Columns;
        var anchors = patches.Select(patch => (patch.Footprint.Row, patch.Footprint.Column)).ToHashSet();
        var hasSpot = new bool[observed.Clusters];
        var pValues = new double[spots.Count];
        Array.Fill(pValues, 1);
        foreach (var (index, cells) in spots.Index())
        {
            if (ClusterHolding(cells) is not { } cluster)
            {
                continue;
            }

            var isCrumb = hasSpot[cluster] && !cells.Any(cell => anchors.Contains(Math.DivRem(cell, columns)));
            hasSpot[cluster] = true;
            pValues[index] = isCrumb ? 1 : (1.0 + AtLeastAsStrong(cluster)) / (options.Randomizations + 1);
        }

        return pValues;
    }

    public SeedAgreement Agreement()
    {
        if (strongest.Length == 0)
        {
            return new([], options.Alpha);
        }

        var cellPValues = excess.SharesAbove((double)risk.AtRisk.Length * options.Randomizations);
        var clusters = observed.DenseBlocks.ToArray()
            .GroupBy(dense => observed.ClusterOf(dense.Block))
            .Where(blocks => observed.StrengthOf(blocks.Key) > ClusterFinder.NoStrength)
            .Select(blocks => new SeedAgreement.Cluster(
                (0.5 + AtLeastAsStrong(blocks.Key)) / (options.Randomizations + 1),
                [.. blocks.GroupBy(dense => ExcessTally.BinOf(dense.Excess), dense => risk.CellsAtRisk[dense.Block])
                    .Select(bin => (cellPValues[bin.Key], bin.Sum()))]));
        return new([.. clusters], options.Alpha);
    }

    private void Randomize(Func<ClusterFinder> newFinder, RandomSource random, ParallelOptions parallel)
    {
        var threads = parallel.MaxDegreeOfParallelism > 0 ? parallel.MaxDegreeOfParallelism : Environment.ProcessorCount;
        var workers = Math.Clamp(MostBlocksInWork / risk.Lattice.Count, 1, threads);
        var last = -1;
        Parallel.For(0, workers, parallel, _ =>
        {
            ClusterFinder? finder = null;
            var tally = new ExcessTally();
            while (Interlocked.Increment(ref last) is var index && index < strongest.Length)
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                finder ??= newFinder();
                finder.SearchRandomized(random.Fork(index));
                strongest[index] = finder.Strongest();
                tally.Add(finder.DenseBlocks);
            }

            lock (excess)
            {
                excess.Add(tally);
            }
        });
    }

    private int? ClusterHolding(IReadOnlyList<int> cells) => cells
        .Select(cell => observed.ClusterOf(risk.Lattice.BlockOf(cell)))
        .Where(cluster => cluster >= 0)
        .CountBy(cluster => cluster)
        .OrderByDescending(held => held.Value)
        .Select(held => (int?)held.Key)
        .FirstOrDefault();

    /// <summary>Ties count against significance, and sums that differ by rounding are ties.</summary>
    private int AtLeastAsStrong(int cluster)
    {
        var strength = observed.StrengthOf(cluster);
        if (strength == ClusterFinder.NoStrength)
        {
            return options.Randomizations;
        }

        var place = Array.BinarySearch(strongest, strength - (1e-9 * (1 + Math.Abs(strength))));
        return strongest.Length - (place < 0 ? ~place : place);
    }
}
