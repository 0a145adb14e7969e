using AdsPipeline.Statistics.Risk;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Risk;

public class ShoreSafranyikTests
{
    [Theory]
    [InlineData(40, 0)]
    [InlineData(50, 0.2)]
    [InlineData(60, 0.4)]
    [InlineData(80, 1)]
    [InlineData(120, 1)]
    [InlineData(220, 0.75)]
    [InlineData(520, 0)]
    [InlineData(600, 0)]
    public void AgeFactor_FollowsTable1(double years, double factor) => Assert.Equal(factor, ShoreSafranyik.AgeFactor(years), 1e-4);

    [Theory]
    [InlineData(250, 0.0824)]
    [InlineData(649.999, 0.557)]
    [InlineData(650, 0.557)]
    [InlineData(749.9999, 1)]
    [InlineData(1500, 1)]
    [InlineData(1500.001, 1)]
    [InlineData(2500, 0.6325)]
    public void DensityFactor_MeetsItsNeighbours(double stems, double factor) =>
        Assert.Equal(factor, ShoreSafranyik.DensityFactor(stems), 5e-4);

    [Theory]
    [InlineData(20, 0.1)]
    [InlineData(20.1, 0.6)]
    [InlineData(22.5, 0.6)]
    [InlineData(25, 0.8)]
    [InlineData(25.1, 1)]
    public void DiameterFactor_FollowsTable4(double diameter, double factor) =>
        Assert.Equal(factor, ShoreSafranyik.DiameterFactor(diameter));

    [Theory]
    [InlineData(600, 1)]
    [InlineData(1002.79, 1)]
    [InlineData(1315.29, 0.853366)]
    public void LocationFactor_FallsAboveAThousandMetresInMorice(double elevation, double factor) =>
        Assert.Equal(factor, ShoreSafranyik.LocationFactor(-126.6, 54.4, elevation), 1e-5);

    [Theory]
    [InlineData(50, 0.5, 41.69)]
    [InlineData(100, 1, 100)]
    [InlineData(0, 1, 0)]
    [InlineData(100, 0, 0)]
    public void Risk_FollowsTheCorrectedEquation4(double susceptibility, double pressure, double risk) =>
        Assert.Equal(risk, ShoreSafranyik.Risk(susceptibility, pressure), 0.005);

    [Fact]
    public void Risk_RisesWithBothPartsAndStaysInRange() => Gen.Select(Gen.Double[0.1, 100], Gen.Double[0.01, 1]).Sample(
        (susceptibility, pressure) =>
        {
            var risk = ShoreSafranyik.Risk(susceptibility, pressure);
            Assert.InRange(risk, double.Epsilon, 100);
            Assert.InRange(ShoreSafranyik.Risk(susceptibility * 0.9, pressure), 0, risk);
            Assert.InRange(ShoreSafranyik.Risk(susceptibility, pressure * 0.9), 0, risk);
        },
        seed: "0000000000001", iter: 500, threads: 1);

    [Fact]
    public void Susceptibility_IsUnknownUnlessAFactorIsZero()
    {
        Assert.Equal(80 * 0.5 * 0.8 * 0.9, ShoreSafranyik.Susceptibility(80, 0.5, 0.8, 0.9), 1e-12);
        Assert.Equal(double.NaN, ShoreSafranyik.Susceptibility(80, 1, ShoreSafranyik.DiameterFactor(double.NaN), 1));
        Assert.Equal(double.NaN, ShoreSafranyik.Susceptibility(80, ShoreSafranyik.AgeFactor(double.NaN), 1, 1));
        Assert.Equal(0, ShoreSafranyik.Susceptibility(80, 0, ShoreSafranyik.DensityFactor(double.NaN), 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => ShoreSafranyik.Susceptibility(101, 1, 1, 1));
    }
}
