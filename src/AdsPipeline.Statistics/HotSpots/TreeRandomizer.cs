namespace AdsPipeline.Statistics.HotSpots;

/// <summary>Algorithm 1: each tree falls on its own, in proportion to risk.</summary>
internal sealed class TreeRandomizer(double total, RiskGrid risk) : Randomizer
{
    private readonly (long Count, double Weight) trees = CutIntoTrees(total, total > 0 ? 1 : 0);
    private readonly double totalRisk = risk.Values.Sum(value => value > 0 ? (double)value : 0);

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
        for (var cell = 0; left > 0; cell++)
        {
            if (risk.Values[cell] is var value and > 0)
            {
                var count = --cellsLeft == 0 || value >= riskLeft ? left : BinomialDraw.Next(left, value / riskLeft, random);
                (left, riskLeft) = (left - count, riskLeft - value);
                if (count > 0)
                {
                    placements.Add(new(Placement.Spot, cell, count * trees.Weight));
                }
            }
        }
    }
}
