using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Tests.Sampling;

public class StrataTests
{
    [Fact]
    public void Cut_UnevenFrame_RoundsBoundariesDown() =>
        Assert.Equal([(0, 28), (28, 29), (57, 28), (85, 29), (114, 29)], Strata.Cut(143, 5));

    [Fact]
    public void Allocate_Proportionally_GivesSpareTransectsToLargerStrata() =>
        Assert.Equal([2, 3, 2, 3, 2], Strata.Allocate(Strata.Cut(143, 5), [28, 29, 28, 29, 29], 12));

    [Fact]
    public void Allocate_LopsidedWeights_StaysBetweenTwoAndTheStratum() =>
        Assert.Equal([10, 2, 5], Strata.Allocate(Strata.Cut(30, 3), [100, 0, 1], 17));
}
