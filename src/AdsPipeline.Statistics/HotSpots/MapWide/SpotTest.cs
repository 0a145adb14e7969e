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
    private const int MostBlocksInWork = 50_000_000;

    private readonly BlockRisk risk;
    private readonly HotSpotOptions options;
    private readonly IReadOnlyList<DamagePatch> patches;
    private readonly ExcessTally excess = new();

    // The observed clusters.
    private readonly double[] strengths;
    private readonly Dictionary<int, (int Cluster, float Excess)> clustered = [];

    // Of each randomization, ascending.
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
        var stamps = new BlockStamps(onBlocks.Features, risk.Lattice, arena);
        var rule = new ClusterRule(onBlocks, risk, options.Alpha, arena);
        ClusterFinder NewFinder() => new(onBlocks, stamps, rule, risk.Lattice, arena);

        var finder = NewFinder();
        finder.SearchObserved();
        strengths = [.. Enumerable.Range(0, finder.Clusters).Select(finder.StrengthOf)];
        foreach (var dense in finder.DenseBlocks)
        {
            clustered[dense.Block] = (finder.ClusterOf(dense.Block), dense.Excess);
        }

        var hasCluster = finder.Strongest() > ClusterFinder.NoStrength;
        strongest = new double[hasCluster ? options.Randomizations : 0];
        Randomize(worker => worker == 0 ? finder : NewFinder(), random, parallel);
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
        var hasSpot = new bool[strengths.Length];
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
        var clusters = clustered
            .GroupBy(block => block.Value.Cluster)
            .Where(blocks => strengths[blocks.Key] > ClusterFinder.NoStrength)
            .Select(blocks => new SeedAgreement.Cluster(
                (0.5 + AtLeastAsStrong(blocks.Key)) / (options.Randomizations + 1),
                [.. CellsByExcess(blocks).Select(bin => (cellPValues[bin.Key], bin.Value))]));
        return new([.. clusters], options.Alpha);
    }

    private void Randomize(Func<int, ClusterFinder> finderOf, RandomSource random, ParallelOptions parallel)
    {
        var threads = parallel.MaxDegreeOfParallelism > 0 ? parallel.MaxDegreeOfParallelism : Environment.ProcessorCount;
        var workers = Math.Clamp(MostBlocksInWork / risk.Lattice.Count, 1, threads);
        var last = -1;
        Parallel.For(0, workers, parallel, worker =>
        {
            ClusterFinder? finder = null;
            var tally = new ExcessTally();
            while (Interlocked.Increment(ref last) is var index && index < strongest.Length)
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                finder ??= finderOf(worker);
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

    private IEnumerable<KeyValuePair<int, int>> CellsByExcess(IEnumerable<KeyValuePair<int, (int Cluster, float Excess)>> blocks) =>
        blocks.AggregateBy(block => ExcessTally.BinOf(block.Value.Excess), 0, (cells, block) => cells + risk.CellsAtRisk[block.Key]);

    private int? ClusterHolding(IReadOnlyList<int> cells) => cells
        .Select(cell => clustered.TryGetValue(risk.Lattice.BlockOf(cell), out var block) ? block.Cluster : -1)
        .Where(cluster => cluster >= 0)
        .CountBy(cluster => cluster)
        .OrderByDescending(held => held.Value)
        .Select(held => (int?)held.Key)
        .FirstOrDefault();

    /// <summary>Ties count against significance, and sums that differ by rounding are ties.</summary>
    private int AtLeastAsStrong(int cluster)
    {
        var strength = strengths[cluster];
        if (strength == ClusterFinder.NoStrength)
        {
            return options.Randomizations;
        }

        var place = Array.BinarySearch(strongest, strength - (1e-9 * (1 + Math.Abs(strength))));
        return strongest.Length - (place < 0 ? ~place : place);
    }
}
