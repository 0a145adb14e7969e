namespace AdsPipeline.Statistics.Tests;

public class RandomSourceTests
{
    [Fact]
    public void Fork_IgnoresEarlierDraws()
    {
        var used = new RandomSource(1, "stage");
        used.NextUInt64();
        Assert.Equal(new RandomSource(1, "stage").Fork(7).NextUInt64(), used.Fork(7).NextUInt64());
    }

    [Fact]
    public void Constructor_KeepsIdentityPartsApart() =>
        Assert.NotEqual(new RandomSource(1, "ab", "c").NextUInt64(), new RandomSource(1, "a", "bc").NextUInt64());

    [Fact]
    public void Shuffle_GivesEveryOrderEqually()
    {
        var random = new RandomSource(1);
        var orders = Enumerable.Range(0, 24_000).Select(_ =>
        {
            var letters = "abcd".ToCharArray();
            random.Shuffle<char>(letters);
            return new string(letters);
        }).CountBy(order => order).ToList();

        Assert.Equal(24, orders.Count);
        // 49.7 is the 99.9th percentile of chi-square with 23 degrees of freedom.
        Assert.InRange(orders.Sum(order => Math.Pow(order.Value - 1000, 2) / 1000), 0, 49.7);
    }

    [Fact]
    public void NextNormal_HasUnitVariance()
    {
        var random = new RandomSource(2);
        var draws = Enumerable.Range(0, 100_000).Select(_ => random.NextNormal()).ToList();
        Assert.Equal(0, draws.Average(), 0.012);
        Assert.Equal(1, draws.Average(draw => draw * draw), 0.018);
    }
}
