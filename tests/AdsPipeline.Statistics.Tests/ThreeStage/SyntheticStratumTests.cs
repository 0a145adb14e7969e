using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Statistics.Tests.ThreeStage;

public class SyntheticStratumTests
{
    [Theory]
    [InlineData(null, 0.2963, 0.2713, 0.7638)]
    [InlineData(40, 2.5, 0, 0.1)]
    [InlineData(12_345, 0, 3, 0)]
    public void Matching_GivenComponents_HasThem(int? frame, double v1, double v2, double v3)
    {
        var population =
            SyntheticStratum.Matching(new(500, new VarianceComponents(v1, v2, v3).Times(250_000), frame, 1, 1), new RandomSource(1));

        var components = population.Components().Times(1 / 250_000.0);
        Assert.Equal(500, population.Total, 6);
        Assert.Equal(v1, components.Photo, 1e-4);
        Assert.Equal(v2, components.Subsample, 1e-4);
        Assert.Equal(v3, components.Ground, 1e-4);
    }

    [Fact]
    public void Matching_MoreVarianceThanTheFrameCanHold_IsNull() =>
        Assert.Null(SyntheticStratum.Matching(new(1, new(9, 1, 1), 5, 1, 1), new RandomSource(1)));
}
