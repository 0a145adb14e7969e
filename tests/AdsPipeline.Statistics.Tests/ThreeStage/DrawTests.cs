using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Statistics.Tests.ThreeStage;

public class DrawTests
{
    [Fact]
    public void ProportionalDraw_SizesWithZeros_FollowsTheSizes()
    {
        var (draw, random) = (new ProportionalDraw([0, 1, 0, 3, 0]), new RandomSource(1));

        var drawn = Enumerable.Range(0, 40_000).CountBy(_ => draw.Next(random)).ToDictionary();

        Assert.Equal([1, 3], drawn.Keys.Order());
        Assert.InRange(drawn[1], 9700, 10_300);
    }

    [Fact]
    public void SimpleRandomDraw_TwoOfFive_MakesEveryPairAsLikely()
    {
        var random = new RandomSource(1);

        var pairs = Enumerable.Range(0, 50_000).CountBy(_ => string.Concat(SimpleRandomDraw.Indices(5, 2, random).Order())).ToList();

        Assert.Equal(10, pairs.Count);
        Assert.All(pairs, pair => Assert.InRange(pair.Value, 4750, 5250));
    }
}
