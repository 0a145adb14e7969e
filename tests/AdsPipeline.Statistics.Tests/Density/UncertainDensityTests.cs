using AdsPipeline.Statistics.Density;
using MathNet.Numerics.Statistics;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.Density;

public class UncertainDensityTests
{
    private static readonly Kernel Quartic = new(KernelShape.Quartic, 2000, 200);

    [Fact]
    public void Simulate_CountsOfNoneOrSix_GivesTheClosedFormMoments()
    {
        var unit = Estimate([At(15.5, 15.5)])[17, 15];

        var result = Simulate([At(15.5, 15.5, 10)], new(0, (_, random) => 6 * random.NextIndex(2)), 1000);

        Assert.Equal(3, result.Mean[17, 15] / unit, 0.3);
        Assert.Equal(3, result.StandardDeviation[17, 15] / unit, 0.02);
        Assert.Equal((result.Mean[17, 15] / unit) - 10, result.Difference[17, 15] / unit, 1e-5);
    }

    [Fact]
    public void Simulate_PositionErrorAlone_VariesWithTheKernelsSlope()
    {
        // At half the radius the quartic falls by 1.5 peaks a radius; a normal cut at 3 deviations keeps 0.9866 of its spread.
        var peak = Estimate([At(15.5, 15.5)])[15, 15];

        var result = Simulate([At(15.5, 15.5)], new(25, null), 1000);

        Assert.Equal(1, result.StandardDeviation[20, 15] / (peak * 1.5 / 2000 * 0.9866 * 25 / 3), 0.07);
        Assert.Equal(1, result.Mean.Sum() * 4, 1e-3);
    }

    [Fact]
    public void Simulate_Areas_AreTheSameInEveryRealisation()
    {
        WeightedFeature[] area = [new(Footprint.Area([new(10, 10, 1), new(11, 10, 1)]), 5)];

        var result = Simulate(area, new(25, (_, _) => 0), 3);

        Assert.Equal(Estimate(area).ToArray(), result.Mean.ToArray());
        Assert.Null(result.StandardDeviation.Peak());
    }

    [Fact]
    public void DrawOffset_ManyDraws_StayWithinTheLimit()
    {
        var random = new RandomSource(1);
        double[] offsets = [.. Enumerable.Range(0, 20_000).Select(_ => UncertainDensity.DrawOffset(25, random))];

        Assert.InRange(offsets.MaximumAbsolute(), 24, 25);
        Assert.Equal(0, offsets.Mean(), 0.2);
    }

    private static Surface Estimate(IReadOnlyList<WeightedFeature> features) => DensityEstimator.Estimate(features, Quartic, 32, 32);

    private static UncertainDensity Simulate(WeightedFeature[] features, SurveyError error, int realisations) =>
        UncertainDensity.Simulate(features, (drawn, _) => Estimate(drawn), 200, error, realisations, new(1));
}
