using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Tests.Sampling;

public class InclusionTests
{
    [Fact]
    public void Proportional_OneHugeTransect_IsCertain() => Assert.Equal([1, 0.5, 0.5], Inclusion.Proportional([100, 1, 1], 2));

    // R, sampling 2.9: inclusionprobabilities(forest, 6)
    [Fact]
    public void Proportional_CappedTwice_MatchesR()
    {
        double[] expected =
        [
            0.081632653, 0.285714286, 0.489795918, 0.653061224, 0.367346939, 1,
            0.734693878, 0.244897959, 0.122448980, 0.571428571, 1, 0.448979592,
        ];
        Assert.All(expected.Zip(Inclusion.Proportional(Populations.Forest, 6)), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }
}
