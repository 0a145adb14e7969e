using AdsPipeline.Statistics.ThreeStage;
using Xunit.Abstractions;

namespace AdsPipeline.Statistics.Tests.ThreeStage;

public class ThreeStageSimulationTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Run_OptimalAllocationOnAStratifiedForest_IsUnbiasedAndAchievesItsError(int groundPlots)
    {
        var random = new RandomSource(1, "three-stage");
        KnownPlot[][] plots = [TestForests.Plots(900, 3, 1.6, random), TestForests.Plots(200, 20, 1.1, random)];
        var strata = Array.ConvertAll(plots, stratum => new PlotPopulation(stratum));
        var allocation = new AllocationOptimizer(strata.Select(stratum => TestForests.Planning(stratum)), groundPlots).LeastCost(10);

        var result = ThreeStageSimulation.Run(strata, allocation, 10_000, random);

        // A lone ground plot's noise cannot be taken out of the first component, so the survey overstates its variance by this much.
        var overstated = groundPlots > 1 ? 0 : plots.Zip(allocation.Strata, (stratum, sizes) =>
            stratum.Sum(plot => plot.GroundVariance) * (stratum.Length - sizes.PhotoPlots) / (sizes.PhotoPlots - 1)).Sum();
        var expectedEstimate = 100 * Math.Sqrt(allocation.Variance + overstated) / allocation.Total;
        output.WriteLine($"predicted {allocation.PercentStandardError}: {result}");
        Assert.InRange(result.BiasZ.Value, -3.5, 3.5);
        Assert.InRange(result.AchievedPercentSe / allocation.PercentStandardError, 0.97, 1.03);
        Assert.InRange(result.EstimatedPercentSe / expectedEstimate, 0.97, 1.03);
        Assert.InRange(result.Coverage, 0.93, groundPlots > 1 ? 0.96 : 1);
    }
}
