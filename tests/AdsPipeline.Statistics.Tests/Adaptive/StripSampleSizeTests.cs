using AdsPipeline.Statistics.Adaptive;

namespace AdsPipeline.Statistics.Tests.Adaptive;

public class StripSampleSizeTests
{
    [Fact]
    public void Published_ThePapersInputs_GiveItsVarianceAndFiveStrips()
    {
        Assert.Equal(1501.56, StripSampleSize.VarianceFromRange(155), 2);
        Assert.Equal(5, StripSampleSize.Published(155, 69));
    }

    [Fact]
    public void ForError_ClusteredGrid_IsTheFirstSizeThatMeetsIt()
    {
        var design = new AdaptiveDesign(TestGrids.Clustered(20, 200, 1.5));

        var first = Enumerable.Range(2, 161).First(size => Math.Sqrt(design.ExactVariance(size)) <= 0.2 * design.Grid.Total);

        Assert.Equal(first, StripSampleSize.ForError(design, 20));
    }
}
