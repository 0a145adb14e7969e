using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Statistics.Tests.ThreeStage;

public class ThreeStageEstimatorTests
{
    private static readonly KnownPlot[] Plots = [new([1, 3], [2, 3]), new([4, 4], [9, 2]), new([10, 2], [11, 0]), new([1, 1], [0, 5])];

    [Theory]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void Estimate_EverySampleOfAFourPlotFrame_IsUnbiased(int photoPlots, bool allPhotoCountsKnown)
    {
        var outcomes = EverySample(photoPlots)
            .Select(outcome => (outcome.Chance, Estimate: ThreeStageEstimator.Estimate(
                allPhotoCountsKnown ? outcome.Sample : outcome.Sample with { PhotoCounts = null })))
            .ToList();
        double Mean(Func<StratumEstimate, double> value) => outcomes.Sum(outcome => outcome.Chance * value(outcome.Estimate));

        Assert.Equal(1, Mean(_ => 1), 9);
        Assert.Equal(32, Mean(estimate => estimate.Total), 9);
        Assert.Equal(16 * 12, Mean(estimate => estimate.Components.Value.Photo), 8); // N² times the variance of 5, 11, 11, 5.
        Assert.Equal(Mean(estimate => Math.Pow(estimate.Total - 32, 2)),
            Mean(estimate => estimate.Components.Value.Variance(4, photoPlots, 2, 2)), 8);
        if (photoPlots == 4)
        {
            var truth = new PlotPopulation(Plots).Components();
            Assert.Equal(truth.Subsample, Mean(estimate => estimate.Components.Value.Subsample), 8);
            Assert.Equal(truth.Ground, Mean(estimate => estimate.Components.Value.Ground), 8);
        }
    }

    [Fact]
    public void Estimate_FaultlessInterpreter_LeavesOnlyThePapersFirstComponent()
    {
        SubsampledPlot[] subsample = [new(10, 0.1, [new(5, 0.5), new(2, 0.2)]), new(60, 0.6, [new(6, 0.1), new(30, 0.5)])];

        var estimate = ThreeStageEstimator.Estimate(new(30, 3, [10, 30, 60], subsample));

        var firstComponent = 30 * 30 * (100 + 900 + 3600 - 10_000 / 3.0) / 2;
        Assert.Equal(1000, estimate.Total, 9);
        Assert.Equal(firstComponent, estimate.PhotoCountComponent, 6);
        Assert.Equal(firstComponent, estimate.Components.Value.Photo, 6);
        Assert.Equal(0.9 * firstComponent / 3, estimate.Variance.Value, 6);
    }

    [Fact]
    public void Estimate_OneGroundPlotEach_JoinsTheLaterComponents()
    {
        var estimate = ThreeStageEstimator.Estimate(new(2, 2, [5, 5], [new(5, 0.5, [new(1, 0.5)]), new(5, 0.5, [new(3, 0.5)])]));

        Assert.False(estimate.SeparatesGround);
        Assert.Equal((8, 16, 32, 0),
            (estimate.Total, estimate.Variance.Value, estimate.Components.Value.Subsample, estimate.Components.Value.Ground));
    }

    [Fact]
    public void Estimate_OneSubsampledPlot_HasNoVariance()
    {
        var estimate = ThreeStageEstimator.Estimate(new(4, 2, [5, 5], [new(5, 0.5, [new(1, 0.5)])]));

        Assert.Equal((8, null, null), (estimate.Total, estimate.Variance, estimate.Components));
    }

    /// <summary>Every sample with m = 2 and l = 2, and its chance.</summary>
    private static IEnumerable<(double Chance, StratumSample Sample)> EverySample(int photoPlots)
    {
        var subsets = Enumerable.Range(0, 16).Where(bits => int.PopCount(bits) == photoPlots).ToList();
        foreach (var bits in subsets)
        {
            var photos = Plots.Where((_, index) => (bits >> index & 1) == 1).ToArray();
            var draws = (
                from plot in photos
                from first in Enumerable.Range(0, 2).Select(plot.Ground)
                from second in Enumerable.Range(0, 2).Select(plot.Ground)
                let probability = plot.PhotoCount / photos.Sum(photo => photo.PhotoCount)
                select (Chance: probability * first.Probability * second.Probability,
                    Plot: new SubsampledPlot(plot.PhotoCount, probability, [first, second]))).ToList();
            foreach (var (one, other) in draws.SelectMany(_ => draws, (one, other) => (one, other)))
            {
                yield return (one.Chance * other.Chance / subsets.Count,
                    new(4, photoPlots, [.. photos.Select(photo => photo.PhotoCount)], [one.Plot, other.Plot]));
            }
        }
    }
}
