using AdsPipeline.Engine.Scheduling;

namespace AdsPipeline.Tests.Scheduling;

public sealed class GarbageWatchTests
{
    [Theory]
    [InlineData(990, 0, 10, false)]
    [InlineData(1010, 0, 10, true)]
    [InlineData(1010, 600, 1, false)]
    [InlineData(1520, 1500, 10, false)]
    [InlineData(1600, 1500, 10, true)]
    public void IsDue_PastTheLimit_OnceMoreHasGatheredAndWorkHasHadItsTurn(
        double held, double heldAfterLast, int secondsSince, bool expected) =>
        Assert.Equal(expected, GarbageWatch.IsDue(held, heldAfterLast, 1000, TimeSpan.FromSeconds(secondsSince), TimeSpan.FromSeconds(1)));

    [Theory]
    [InlineData(2000, 8, 2000)]
    [InlineData(18_000, 1, 3500)]
    [InlineData(18_000, 4, 7000)]
    public void WithGarbage_IsTheBudgetOrWhatTheThreadsCanUse(int budgetMb, int threads, double expectedMb) =>
        Assert.Equal(expectedMb * MemoryBudget.Megabyte, MemoryBudget.Of(budgetMb).WithGarbage(threads));
}
