using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Tests.Sampling;

public class DamageHistoryTests
{
    [Fact]
    public void Latest_UnflownTransect_GetsTheYearsRateRatherThanZero() =>
        Assert.Equal(
            [2, 9, 4], new DamageHistory([[2, double.NaN, 4]], [10, 30, 10]).Latest, (one, other) => Math.Abs(one - other) < 1e-12);

    [Fact]
    public void Shares_TwoYears_CountTheLaterTwice()
    {
        var history = new DamageHistory([[900, 0], [0, 0], [0, 5]], [1, 1]);
        Assert.Equal(1.0 / 3, history.Shares[0], 1e-12);
        Assert.Equal(2.0 / 3, history.Shares[1], 1e-12);
        Assert.Equal(5, history.QuietYearPatch);
    }
}
