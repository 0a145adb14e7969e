using AdsPipeline.Statistics.Autocorrelation;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Autocorrelation;

public class ShuffledNeighbourProductsTests
{
    [Fact]
    public void Next_EqualsThePlainSumOverTheShuffledValues() => Gen.Double[-10, 10].Array[0, 160].Sample(
        values =>
        {
            double[] shuffled = [.. values];
            var sum = ShuffledNeighbourProducts.Next(shuffled, new(values.Length));
            Assert.Equal(MoransI.NeighbourProducts(shuffled), sum, 1e-9);
            Assert.Equal(values.Order(), shuffled.Order());
        },
        seed: "0000000000001", iter: 200, threads: 1);

    [Fact]
    public void Next_GivesEveryOrderEqually()
    {
        var random = new RandomSource(1);
        var orders = Enumerable.Range(0, 60_000).Select(_ =>
        {
            double[] values = [1, 2, 3, 4, 5];
            ShuffledNeighbourProducts.Next(values, random);
            return string.Concat(values);
        }).CountBy(order => order).ToList();

        Assert.Equal(120, orders.Count);
        // 172.4 is the 99.9th percentile of chi-square with 119 degrees of freedom.
        Assert.InRange(orders.Sum(order => Math.Pow(order.Value - 500, 2) / 500), 0, 172.4);
    }
}
