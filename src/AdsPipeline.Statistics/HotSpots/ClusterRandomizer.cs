using System.Buffers;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// Algorithms 3 (one group) and 4: clusters move whole, each class of size to its own band of risk. The paper does not say where the
/// bands are cut. Here each holds the share of all risk that its class holds of the clusters, the only cut that keeps
/// the occurrence of clusters proportional to risk, as its table 7 requires.
/// </summary>
internal sealed class ClusterRandomizer : Randomizer
{
    private readonly double[] weights;
    private readonly (int[] Members, CellSampler Sampler)[] classes;

    public ClusterRandomizer(double[] weights, RiskGrid risk, int groups)
    {
        this.weights = weights;
        var members = groups > 1 ? ClassesOfSize(weights, groups) : [];
        var bands = members.Length > 1 ? RiskBand.Split(risk, [.. members.Select(group => (double)group.Length / weights.Length)]) : null;
        classes = bands is null
            ? [([.. Enumerable.Range(0, weights.Length)], risk.Sampler)]
            : [.. members.Zip(bands, (group, band) => (group, new CellSampler(risk.Runs, band)))];
        Classes = bands is null ? [] : [.. members.Zip(bands, (group, band) => new SizeClass(group, band))];
        Note = classes.Length == groups || weights.Length == 0 ? null
            : bands is not null ? $"The features have only {classes.Length} distinct sizes, so algorithm 4 used {classes.Length} groups."
            : members.Length > 1 ? $"Risk has fewer than {members.Length} distinct values, so algorithm 3 ran in place of 4."
            : "The features are all of one size, so algorithm 3 ran in place of 4.";
    }

    public override RandomizationAlgorithm Algorithm =>
        classes.Length > 1 ? RandomizationAlgorithm.RankedClusters : RandomizationAlgorithm.Clusters;

    public override int MaxPlacements => weights.Length;

    public override void Draw(RandomSource random, List<Placement> placements)
    {
        var cells = ArrayPool<int>.Shared.Rent(weights.Length);
        foreach (var (members, sampler) in classes)
        {
            sampler.Draw(random, cells.AsSpan(0, members.Length));
            for (var index = 0; index < members.Length; index++)
            {
                placements.Add(new(members[index], cells[index], weights[members[index]]));
            }
        }

        ArrayPool<int>.Shared.Return(cells);
    }

    private static int[][] ClassesOfSize(double[] weights, int groups)
    {
        var bounds = NaturalBreaks.UpperBounds(weights, groups);
        return [.. Enumerable.Range(0, weights.Length)
            .GroupBy(feature => Array.FindIndex(bounds, bound => weights[feature] <= bound))
            .OrderBy(group => group.Key)
            .Select(group => group.ToArray())];
    }
}
