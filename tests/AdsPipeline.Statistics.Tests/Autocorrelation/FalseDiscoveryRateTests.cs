using AdsPipeline.Statistics.Autocorrelation;

namespace AdsPipeline.Statistics.Tests.Autocorrelation;

public class FalseDiscoveryRateTests
{
    [Fact]
    public void Adjust_MatchesAWorkedExample() => Assert.Equal(
        [0.05, 0.005, 0.9, 0.05, 0.05],
        FalseDiscoveryRate.Adjust([0.04, 0.001, 0.9, 0.03, 0.03]),
        (left, right) => Math.Abs(left - right) < 1e-12);
}
