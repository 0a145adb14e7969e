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

    [Fact]
    public void Shares_FragmentsOfYears_ChangeOnlyTheGroundThatTheyFlew()
    {
        var census = new PastSurvey([10, 10, 70, 10]);
        var fragment = new PastSurvey([0, 900, double.NaN, double.NaN]) { IsFragment = true };
        var history = DamageHistory.Of([census, .. Enumerable.Repeat(fragment, 6)], [1, 1, 1, 1]);

        Assert.Equal(0.7, history.Shares[2], 1e-12);
        Assert.Equal(0.1, history.Shares[3], 1e-12);
        Assert.InRange(history.Shares[0], 0, 0.01);
        Assert.Equal(census.Values, history.Latest);
    }

    [Fact]
    public void Shares_TransectBarelyFlownAndUndamaged_IsNotTakenToBeUndamaged()
    {
        var survey = new PastSurvey([50, 0]) { FlownShares = [1, 0.02] };
        Assert.Equal(0.49, DamageHistory.Of([survey], [1, 1]).Shares[1], 1e-12);
    }
}
