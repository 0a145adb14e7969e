using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Tests.Sampling.Surveys;

public class SurveyEstimatorTests
{
    private static readonly SampledLine[] EveryThird =
        [.. Enumerable.Range(0, 5).Select(line => new SampledLine(3 * line, 1 / 3.0, 3, 2 / 3.0, false))];

    [Theory]
    [InlineData("recommended", new[] { 0.0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 })]
    [InlineData("assisted", new[] { 1.0, 2, 9, 3, 0, 30, 20, 0, 1, 5, 50, 11 })]
    public void Estimate_AllLinesFlown_IsTheDesignsOwn(string design, double[] auxiliary)
    {
        var inputs = Populations.Small with { Auxiliary = auxiliary, AllDamage = new AllDamage(Populations.Forest, DamageHistory.None) };
        var lines = LineSelection.Draw(design, inputs, 6, new RandomSource(1));
        var expected = SamplingDesigns.Create(design, inputs, 6).EstimateFrom([.. lines.Select(line => line.Rank)], Populations.Damage);
        var found = Flown(lines, Populations.Damage, inputs);
        Assert.Equal(expected.Total, found.Total, 1e-9);
        Assert.Equal(expected.Variance, found.Variance, 1e-7);
        Assert.Equal(expected.Upper, found.Upper, 1e-7);
    }

    [Theory]
    [InlineData(new[] { 1.0, 1, 0, 1, 1 }, 3 * (10 + 20 + 30 + 40 + 50))]
    [InlineData(new[] { 0.0, 1, 0, 1, 0 }, 3 * (20 + 20 + 30 + 40 + 40))]
    [InlineData(new[] { 0.5, 1, 1, 1, 1 }, 3 * (20 + 20 + 99 + 40 + 50))]
    public void Estimate_LinesMissedOrCutShort_AreFilledFromWhatWasFlown(double[] flownShares, double total) =>
        Assert.Equal(total, SurveyEstimator.Estimate(EveryThird, [10, 20, 99, 40, 50], flownShares, Even(15)).Total, 1e-9);

    [Fact]
    public void Estimate_LinesMissedAtRandom_ReportsTheLargerVariance()
    {
        var random = new RandomSource(1);
        var inputs = new DesignInputs([.. Enumerable.Repeat(1.0, 120)], 5);
        var outcomes = Enumerable.Range(0, 3000).Select(_ =>
        {
            var values = inputs.Forest.Select(_ => 10 + random.NextNormal()).ToArray();
            var lines = LineSelection.Draw("systematic", inputs, 30, random);
            double[] shares = [.. lines.Select(_ => random.NextDouble() < 0.3 ? 0.0 : 1)];
            var estimate = SurveyEstimator.Estimate(lines, [.. lines.Select(line => values[line.Rank])], shares, inputs);
            return (Error: estimate.Total - values.Sum(), estimate.Variance);
        }).ToList();
        Assert.Equal(1, outcomes.Average(one => one.Variance) / outcomes.Average(one => one.Error * one.Error), 0.1);
    }

    [Fact]
    public void DrawKeeping_HalfTheLines_IsUnbiasedAndMeasuresChangeBetter()
    {
        // Synthetic: damage that is rough along the frame but stays in place.
        var random = new RandomSource(1);
        var forest = Populations.Outbreak(1, 120, 0, 0).Forest;
        DesignInputs Without(HashSet<int> ranks) => new([.. forest.Where((_, rank) => !ranks.Contains(rank))], 5);
        (double Bias, double Error, double Reported, double Coverage) Trial(int keep)
        {
            var changes = Enumerable.Range(0, 2000).Select(trial =>
            {
                var before = Array.ConvertAll(forest, size => Math.Sqrt(size) * (0.2 + random.NextDouble()));
                var after = Array.ConvertAll(before, value => value * (1 + (0.4 * random.NextDouble())));
                var first = LineSelection.Draw("recommended", Without([]), 24, random);
                var second = keep == 0
                    ? LineSelection.Draw("recommended", Without([]), 24, random)
                    : LineSelection.DrawKeeping("recommended", Without, 24, first, keep, random.Fork(trial));
                Assert.Equal(24, second.DistinctBy(line => line.Rank).Count());
                var common = first.Join(
                    second, line => line.Rank, line => line.Rank,
                    (one, other) => (one.Weight * before[one.Rank], other.Weight * after[one.Rank]));
                var change = Change.Between(Flown(first, before), Flown(second, after), Change.Correlation([.. common], 24, 24));
                var truth = after.Sum() - before.Sum();
                return (Error: change.Total - truth, change.Variance, Covered: change.Lower <= truth && truth <= change.Upper ? 1.0 : 0);
            }).ToList();
            var errors = changes.ConvertAll(one => one.Error);
            var bias = errors.Mean() / errors.StandardDeviation();
            return (bias, errors.Variance(), changes.Average(one => one.Variance), changes.Average(one => one.Covered));
        }

        var (fresh, half, whole) = (Trial(0), Trial(12), Trial(24));
        Assert.All([fresh, half, whole], trial =>
        {
            Assert.Equal(0, trial.Bias, 4 / Math.Sqrt(2000));
            Assert.InRange(trial.Reported / trial.Error, 0.8, 1.3);
            Assert.InRange(trial.Coverage, 0.93, 1);
        });
        Assert.InRange(half.Error / fresh.Error, 0, 0.75);
        Assert.InRange(whole.Error / fresh.Error, 0, 0.2);
    }

    [Fact]
    public void Between_ACensusAndASample_ShiftsTheSamplesInterval() =>
        Assert.Equal(new Estimate(20, 100, 5, 50), Change.Between(Estimate.Exactly(80), new Estimate(100, 100, 85, 130), 0));

    [Fact]
    public void RelativeErrors_EachYear_UsesOnlyTheYearsBeforeIt()
    {
        var (forest, years) = Populations.Outbreak(1, 60, 0.8, 0.3);
        var frame = new DesignInputs(forest, 5);
        BacktestYear[] surveys = [.. years.Select(year => new BacktestYear(new Dictionary<string, PastSurvey> { ["beetle"] = new(year) }))];
        var errors = new Backtest("recommended", frame, surveys, ["beetle"], 1).RelativeErrors("beetle", 12);
        Assert.Equal(6, errors.Length);
        Assert.All(errors, (error, year) => Assert.Equal(
            SamplingDesigns.Create("recommended", frame.For(new DamageHistory(years[..year], forest)), 12).ExactVariance(years[year]).Value,
            Math.Pow(error * years[year].Sum(), 2),
            1e-6));
    }

    private static DesignInputs Even(int frameSize) => new([.. Enumerable.Repeat(1.0, frameSize)], 5);

    private static Estimate Flown(SampledLine[] lines, double[] values, DesignInputs inputs = null) => SurveyEstimator.Estimate(
        lines, [.. lines.Select(line => values[line.Rank])], [.. lines.Select(_ => 1.0)], inputs ?? Even(values.Length));
}
