using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Statistics.Tests.ThreeStage;

internal static class TestForests
{
    /// <summary>Synthetic whole-tree counts, from an interpreter who misses a different share of them on each plot.</summary>
    public static KnownPlot[] Plots(int count, double treesPerGroundPlot, double truePerSeen, RandomSource random) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
        {
            var (level, ratio) = (treesPerGroundPlot * Math.Exp(0.5 * random.NextNormal()), truePerSeen * (0.5 + random.NextDouble()));
            var seen = Enumerable.Range(0, 16).Select(_ => Math.Ceiling(level * 2 * (1 - random.NextDouble()))).ToArray();
            return new KnownPlot(seen, [.. seen.Select(trees => Math.Round(trees * ratio * 2 * random.NextDouble()))]);
        }),
    ];

    public static PlanningStratum Planning(PlotPopulation population, double photoCost = 0.39, double groundCost = 10.6) =>
        new(population.Total, population.Components(), population.FramePlots, photoCost, groundCost);
}
