namespace AdsPipeline.Statistics.HotSpots;

/// <summary>Algorithm 2: the observed number of clusters start with one tree each, and share the rest by their cells' risk.</summary>
internal sealed class GrownClusterRandomizer(double total, int clusters, RiskGrid risk) : Randomizer
{
    private readonly (long Count, double Weight) trees = CutIntoTrees(total, clusters);

    public override RandomizationAlgorithm Algorithm => RandomizationAlgorithm.GrownClusters;

    public override int MaxPlacements => clusters;

    public override void Draw(RandomSource random, List<Placement> placements)
    {
        var cells = new int[clusters];
        risk.Sampler.Draw(random, cells);
        var (left, riskLeft) = (trees.Count - clusters, cells.Sum(cell => (double)risk.Runs.ValueOf(cell)));
        for (var cluster = 0; cluster < clusters; cluster++)
        {
            var value = risk.Runs.ValueOf(cells[cluster]);
            var joined = cluster == clusters - 1 || value >= riskLeft ? left : BinomialDraw.Next(left, value / riskLeft, random);
            (left, riskLeft) = (left - joined, riskLeft - value);
            placements.Add(new(Placement.Spot, cells[cluster], (1 + joined) * trees.Weight));
        }
    }
}
