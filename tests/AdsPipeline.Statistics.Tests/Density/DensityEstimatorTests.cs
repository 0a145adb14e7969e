using AdsPipeline.Statistics.Density;
using CsCheck;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.Density;

public class DensityEstimatorTests
{
    private static readonly Kernel Quartic = new(KernelShape.Quartic, 2000, 200);

    [Fact]
    public void Estimate_OnePoint_FollowsTheFormulaAndEndsAtTheRadius()
    {
        var surface = DensityEstimator.Estimate([At(20.5, 20.5, 100)], Quartic, 50, 50);

        Assert.Equal(0.2387324, surface[20, 20], 1e-7);
        Assert.Equal(0.2387324 * 0.75 * 0.75, surface[23, 24], 1e-7);
        Assert.Equal([0, 0, 0], new[] { surface[30, 20], surface[26, 28], surface[0, 0] });
        Assert.Equal((20, 20, surface[20, 20]), surface.Peak());
    }

    [Fact]
    public void Estimate_AnyGridAndRadius_EqualsThePlainSumWithTheSameZeros()
    {
        var cases = Gen.Select(Gen.Int[1, 300], Gen.Int[1, 200], Gen.Int[200, 4000], Gen.Int);
        var random = new PCG(1, 1);
        for (var index = 0; index < 25; index++)
        {
            var (columns, rows, radius, seed) = cases.Generate(random, null, out _);
            var features = Mixed(40, columns, rows, new(seed));

            var surface = DensityEstimator.Estimate(features, new(KernelShape.Quartic, radius, 200), columns, rows);

            AssertClose(PlainQuartic(features, radius, 200, columns, rows), surface.ToArray(), 2e-7);
        }
    }

    [Theory]
    [InlineData(KernelShape.Quartic, 0.5625 * 3)]
    [InlineData(KernelShape.Epanechnikov, 0.75 * 2)]
    [InlineData(KernelShape.Triweight, 0.421875 * 4)]
    [InlineData(KernelShape.Triangular, 0.5 * 3)]
    [InlineData(KernelShape.Uniform, 1)]
    [InlineData(KernelShape.Gaussian, 1.477348)]
    public void Estimate_EachShape_KeepsTheWeightAndHasItsHeightAtHalfTheRadius(KernelShape shape, double timesTheMean)
    {
        var surface = DensityEstimator.Estimate([At(128.5, 128.5, 7)], new(shape, 10_000, 100), 260, 260);

        Assert.Equal(7, surface.Sum(), 0.007);
        Assert.Equal(timesTheMean, surface[178, 128] / (7 / (Math.PI * 10_000)), 1e-5);
    }

    [Fact]
    public void Estimate_TenThousandOnOneSpot_LosesNoPrecision()
    {
        var many = DensityEstimator.Estimate([.. Enumerable.Repeat(At(15.2, 15.9, 0.1), 10_000)], Quartic, 30, 30);

        AssertClose(PlainQuartic([At(15.2, 15.9, 1000)], 2000, 200, 30, 30), many.ToArray(), 2e-7);
    }

    [Fact]
    public void Estimate_NoWeight_StoresNothing()
    {
        var surface = DensityEstimator.Estimate([At(5, 5, 0)], Quartic, 300, 300);

        Assert.All(surface.Tiles, Assert.Null);
        Assert.Null(surface.Peak());
    }

    [Fact]
    public void Estimate_BadInput_IsRefused()
    {
        Assert.Throws<ArgumentException>(() => DensityEstimator.Estimate([At(1, 1, -1)], Quartic, 9, 9));
        Assert.Throws<ArgumentException>(() => DensityEstimator.Estimate([At(1, 1, double.NaN)], Quartic, 9, 9));
        Assert.Throws<ArgumentException>(() => Footprint.Point(double.NaN, 0));
        Assert.Throws<ArgumentException>(() => Footprint.Area([]));
        Assert.Throws<ArgumentException>(() => new Kernel(KernelShape.Quartic, 100, 200));
    }

    [Fact]
    public void SuggestRadiusM_TenKilometreSquare_ScalesTheUnitSquareRule() =>
        Assert.Equal(3500, DensityEstimator.SuggestRadiusM(32, 10_000), 1e-9);
}
