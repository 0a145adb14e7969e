using System.Globalization;
using AdsPipeline.Statistics.Autocorrelation;
using AdsPipeline.Tests.Support;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Autocorrelation;

public class MoransITests
{
    [Fact]
    public void Of_MatchesSpdep()
    {
        // spdep 1.2-7: moran.test(x, nb2listw(cell2nb(1, 12), style = "B")).
        var moran = MoransI.Of([0, 0, 3.5, 12, 40, 22.5, 0, 0, 1, 0, 7, 0]);
        Assert.Equal(0.48514028960, moran.Value, 1e-10);
        Assert.Equal(2.586665005, moran.Z.Value, 1e-8);
    }

    [SharedTheory]
    [InlineData("colorado")]
    [InlineData("malheur")]
    public void Of_MatchesRealCases(string name)
    {
        var series = SharedFolder.Expected(name, "transect_damage")
            .ToLookup(row => (row["year"], row["agent"]), row => Number(row["footprint_ha"]).Value);
        var expected = SharedFolder.Expected(name, "transect_pattern");
        Assert.Equal(series.Count, expected.Count);
        foreach (var row in expected)
        {
            double[] values = [.. series[(row["year"], row["agent"])]];
            AssertClose(row["moran_i"], MoransI.Of(values)?.Value);
            AssertClose(row["moran_z"], MoransI.Of(values)?.Z);
            AssertClose(row["runs"], RunsTest.Of(values).Runs);
            AssertClose(row["runs_z"], RunsTest.Of(values).Z);
        }
    }

    [Fact]
    public void Of_ZIsStandardOverAllOrders() => Gen.Int[0, 5].Array[4, 6].Where(values => values.Distinct().Count() > 1).Sample(
        values =>
        {
            var scores = Orders.Of(Array.ConvertAll(values, value => (double)value)).Select(order => MoransI.Of(order).Z.Value).ToList();
            Assert.Equal(0, scores.Average(), 1e-9);
            Assert.Equal(1, scores.Average(z => z * z), 1e-9);
        },
        seed: "0000000000001", iter: 30, threads: 1);

    [Theory]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e9)]
    public void Of_IgnoresScaleAndShift(double scale, double shift)
    {
        double[] values = [1, 5, 6, 2, 0, 0];
        Assert.Equal(MoransI.Of(values).Value, MoransI.Of(Array.ConvertAll(values, value => value * scale + shift)).Value, 1e-6);
    }

    [Fact]
    public void Of_ConstantOrShortSeriesIsUndefined()
    {
        Assert.Null(MoransI.Of([]));
        Assert.Null(MoransI.Of([3]));
        Assert.Null(MoransI.Of([0, 0, 0, 0]));
        Assert.Null(MoransI.Of([0.1 + 0.2, 0.3, 0.3, 0.3]));
        Assert.Null(MoransI.Permute([2, 2, 2], 99, new(1)));
        Assert.Equal(new MoransI(0, -0.5, null), MoransI.Of([-1, 0, 1]));
    }

    [Fact]
    public void Of_RefusesUnknownValues() => Assert.Throws<ArgumentException>(() => MoransI.Of([1, double.NaN, 2]));

    [Theory]
    [InlineData(new[] { 0.1, 0.7, 0.7, 0.3, 0, 0, 0 })]
    [InlineData(new[] { 0, 0, 0.3, 0, 0, 0 })]
    [InlineData(new[] { 9.0, 1, 8, 2, 7, 4 })]
    public void Permute_AgreesWithEveryOrderListed(double[] values)
    {
        var observed = MoransI.Of(values).Value;
        var all = Orders.Of(values).Select(order => MoransI.Of(order).Value).ToList();
        var test = MoransI.Permute(values, 100_000, new(1)).Value;
        // Four standard errors of a share at 100,000 draws.
        Assert.Equal(all.Average(value => value >= observed - 1e-9 ? 1.0 : 0), test.PValue(Tail.Greater), 0.0064);
        Assert.Equal(all.Average(value => value <= observed + 1e-9 ? 1.0 : 0), test.PValue(Tail.Less), 0.0064);
    }

    [Fact]
    public void Permute_TrendGetsTheSmallestPValue()
    {
        var test = MoransI.Permute([.. Enumerable.Range(0, 150).Select(value => (double)value)], 9999, new(1)).Value;
        Assert.Equal([0.0001, 1, 0.0002], Enum.GetValues<Tail>().Select(test.PValue));
    }

    private static double? Number(string text) => text == "" ? null : double.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertClose(string expected, double? actual)
    {
        Assert.Equal(expected == "", actual is null);
        Assert.Equal(Number(expected) ?? 0, actual ?? 0, 1e-3);
    }
}
