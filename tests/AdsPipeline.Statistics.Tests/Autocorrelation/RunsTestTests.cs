using AdsPipeline.Statistics.Autocorrelation;

namespace AdsPipeline.Statistics.Tests.Autocorrelation;

public class RunsTestTests
{
    [Theory]
    [InlineData(149, 1, 2, -8.6023)]
    [InlineData(148, 2, 2, -10.5474)]
    [InlineData(149, 1, 3, 0.1162)]
    public void Z_MatchesTheDissertationsTables(int present, int absent, int runs, double z) =>
        Assert.Equal(z, new RunsTest(present, absent, runs).Z.Value, 5e-5);

    [Fact]
    public void Of_CountsRuns() => Assert.Equal(new RunsTest(3, 4, 5), RunsTest.Of([0, 0, 2, 0.1, 0, 7, 0]));

    [Fact]
    public void Z_HasMeanZeroAndVarianceOneOverAllOrders()
    {
        var scores = Orders.Of([1, 1, 1, 0, 0, 0, 0]).Select(order => RunsTest.Of(order).Z.Value).ToList();
        Assert.Equal(0, scores.Average(), 1e-9);
        Assert.Equal(1, scores.Average(z => z * z), 1e-9);
    }

    [Theory]
    [InlineData(new double[0])]
    [InlineData(new[] { 0.0, 0, 0 })]
    [InlineData(new[] { 1.0, 2, 3 })]
    [InlineData(new[] { 0.0, 1 })]
    public void Z_IsUndefinedWhenNoOrderChangesTheRuns(double[] series) => Assert.Null(RunsTest.Of(series).Z);
}
