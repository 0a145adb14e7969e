using AdsPipeline.Statistics.Accuracy;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Accuracy;

public class ZeroInflatedGammaTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    [InlineData(5000)]
    public void MeanAndQuantile_OfShapeOneAreGeometric(double scale)
    {
        var counts = new ZeroInflatedGamma(0.25, 1, scale);
        Assert.Equal(1, counts.Mean / (0.75 / (1 - Math.Exp(-1 / scale))), 1e-7);
        Assert.Equal(0, counts.Quantile(0.2499));
        Assert.All(
            [0.2501, 0.5, 0.9, 0.999999],
            probability => Assert.Equal(Math.Ceiling(-scale * Math.Log((1 - probability) / 0.75)), counts.Quantile(probability)));
    }

    [Fact]
    public void Fit_RecoversItsOwnParameters()
    {
        var truth = new ZeroInflatedGamma(0.3, 1.7, 3.2);
        var fit = ZeroInflatedGamma.Fit([.. Enumerable.Range(0, 50_000).Select(step => (int)truth.Quantile((step + 0.5) / 50_000))]);
        Assert.Equal(0.3, fit.ZeroShare, 1e-4);
        Assert.Equal(1.7, fit.Shape, 0.002);
        Assert.Equal(3.2, fit.Scale, 0.004);
    }

    [Fact]
    public void Fit_KeepsTheMeanOfAwkwardCounts() =>
        Gen.Select(Gen.OneOfConst(0, 1, 2, 3, 10, 11, 12, 197, 198, 199, 400, 401, 402, 100_000, 100_001, 100_002), Gen.Int[1, 300])
            .Array[3, 6]
            .Where(bins => bins.Select(bin => bin.Item1).Where(count => count > 0).Distinct().Count() >= 3)
            .Sample(
                bins =>
                {
                    var counts = bins.SelectMany(bin => Enumerable.Repeat(bin.Item1, bin.Item2)).ToList();
                    Assert.InRange(ZeroInflatedGamma.Fit(counts).Mean / counts.Average(), 0.97, 1.03);
                },
                seed: "0000000000001", iter: 150, threads: 1);
}
