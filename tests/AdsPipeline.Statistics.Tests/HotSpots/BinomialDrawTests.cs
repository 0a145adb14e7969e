using AdsPipeline.Statistics.HotSpots;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Tests.HotSpots;

public class BinomialDrawTests
{
    private const int Draws = 100_000;

    [Theory]
    [InlineData(5, 0.3)]
    [InlineData(21, 0.5)]
    [InlineData(60, 0.8)]
    [InlineData(2000, 0.004)]
    [InlineData(2000, 0.2)]
    public void Next_ManyDraws_FitTheMassFunction(int trials, double chance)
    {
        var random = new RandomSource(1);
        var counts = Enumerable.Range(0, Draws).CountBy(_ => (int)BinomialDraw.Next(trials, chance, random)).ToDictionary();

        var terms =
            Enumerable.Range(0, trials + 1).Select(k => (Seen: counts.GetValueOrDefault(k), Due: Draws * Binomial.PMF(chance, trials, k)))
            .Where(term => term.Due >= 5).Select(term => Math.Pow(term.Seen - term.Due, 2) / term.Due).ToArray();
        Assert.InRange(ChiSquared.CDF(terms.Length - 1, terms.Sum()), 0.001, 0.999);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(3e-10)]
    public void Next_TenBillionTrials_HasTheRightMoments(double chance)
    {
        var random = new RandomSource(1);
        var (mean, variance) =
            Enumerable.Range(0, Draws).Select(_ => (double)BinomialDraw.Next(10_000_000_000, chance, random)).MeanVariance();

        Assert.Equal(1e10 * chance, mean, 4 * Math.Sqrt(variance / Draws));
        Assert.Equal(1, variance / (1e10 * chance * (1 - chance)), 0.02);
    }
}
