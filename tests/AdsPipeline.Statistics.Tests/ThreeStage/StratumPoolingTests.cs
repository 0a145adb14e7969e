using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Statistics.Tests.ThreeStage;

public class StratumPoolingTests
{
    [Fact]
    public void Pool_KnownStrata_GivesTheComponentsOfTheirUnion()
    {
        var random = new RandomSource(1, "pooling");
        KnownPlot[][] plots = [TestForests.Plots(300, 3, 1.6, random), TestForests.Plots(100, 20, 1.1, random)];
        var strata = Array.ConvertAll(plots, stratum => new PlotPopulation(stratum));
        var union = new PlotPopulation([.. plots[0], .. plots[1]]);

        var pooled = StratumPooling.Pool(
            [TestForests.Planning(strata[0], 0.4, 10), TestForests.Planning(strata[1], 0.8, 14)],
            [strata[0].PhotoTotal, strata[1].PhotoTotal]);

        Assert.Equal(1, pooled.Components.Photo / union.Components().Photo, 9);
        Assert.Equal(1, pooled.Components.Subsample / union.Components().Subsample, 9);
        Assert.Equal(1, pooled.Components.Ground / union.Components().Ground, 9);
        Assert.Equal(0.5, pooled.PhotoCost, 9);
        Assert.Equal(10 + 4 * strata[1].PhotoTotal / union.PhotoTotal, pooled.GroundCost, 9);
    }
}
