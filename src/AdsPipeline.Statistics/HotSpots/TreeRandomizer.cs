namespace AdsPipeline.Statistics.HotSpots;

/// <summary>Algorithm 1: each tree falls on its own, in proportion to risk.</summary>
internal sealed class TreeRandomizer(double total, RiskGrid risk) : Randomizer
{
    private readonly (long Count, double Weight) trees = CutIntoTrees(total, total > 0 ? 1 : 0);
    private readonly double totalRisk = risk.Cells().Sum(cell => (double)cell.Risk);

    public override RandomizationAlgorithm Algorithm => RandomizationAlgorithm.Trees;

    public override int MaxPlacements => (int)Math.Min(trees.Count, risk.CellsAtRisk);

    public override void Draw(RandomSource random, List<Placement> placements)
    {
        if (trees.Count <= risk.CellsAtRisk)
        {
            var cells = new int[trees.Count];
            risk.Sampler.Draw(random, cells);
            placements.AddRange(cells.Select(cell => new Placement(Placement.Spot, cell, trees.Weight)));
            return;
        }

        // With more trees than cells it is quicker to draw each cell's count, given the counts before it.
        var (left, riskLeft, cellsLeft) = (trees.Count, totalRisk, risk.CellsAtRisk);
        foreach (var (cell, value) in risk.Cells())
        {
            var count = --cellsLeft == 0 || value >= riskLeft ? left : BinomialDraw.Next(left, value / riskLeft, random);
            left -= count;
            riskLeft -= value;
            if (count > 0)
            {
                placements.Add(new(Placement.Spot, cell, count * trees.Weight));
            }

            if (left == 0)
            {
                return;
            }
        }
    }
}
