using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.Tests.Density;

public class ArenaTests
{
    [Fact]
    public void Take_GivesAtLeastTheLengthAndAtMostAQuarterMore() =>
        Assert.All(
            Enumerable.Range(0, 600).Concat([65_535, 65_536, 65_537, 1_000_003]),
            length => Assert.InRange(new Arena().Take<byte>(length).Length, length, Math.Max(4, length * 5 / 4)));

    [Fact]
    public void Take_LendsAnArrayAgainOnlyOnceItIsTakenBack()
    {
        var arena = new Arena();
        var first = arena.Take<int>(1000);
        Assert.NotSame(first, arena.Take<int>(1000));
        arena.TakeBack();
        Assert.Same(first, arena.Take<int>(300));
    }

    [Fact]
    public void Pool_LendsTheLargestArenaFirst()
    {
        var pool = new ArenaPool();
        Arena largest = null;
        pool.Use(first => pool.Use(second => pool.Use(third =>
        {
            first.Take<int>(10);
            second.Take<int>(1000);
            third.Take<int>(100);
            largest = second;
        })));

        pool.Use(arena => Assert.Same(largest, arena));
    }
}
