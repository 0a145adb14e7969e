using AdsPipeline.Engine.Scheduling;

namespace AdsPipeline.Tests.Scheduling;

public sealed class WorkQueueTests
{
    private const double Megabyte = MemoryBudget.Megabyte;

    private static readonly MemoryBudget ThousandForUnits = MemoryBudget.Of(MemoryBudget.ProgramMb + 1000);

    [Theory]
    [InlineData(8, 300, 0, 3)]
    [InlineData(2, 300, 0, 2)]
    [InlineData(8, 1000, 0, 1)]
    [InlineData(8, 300, 1100, 1)]
    [InlineData(5, 100, 0, 2, 2)]
    [InlineData(1, 100, 0, 1, 2)]
    public async Task Run_StartsAsManyAsThreadsAndMemoryAllow(int threads, int jobMb, int residentMb, int expected, int jobThreads = 1)
    {
        using var queue = new WorkQueue(threads, ThousandForUnits) { ResidentBytes = () => (long)(residentMb * Megabyte) };
        using var meeting = new Barrier(expected);
        var running = 0;
        int CountCompany()
        {
            var count = Interlocked.Increment(ref running);
            Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(1)));
            Thread.Sleep(20);
            Interlocked.Decrement(ref running);
            return count;
        }

        var job = new Job("toy", Rank: 0, jobMb * Megabyte, jobThreads);
        var counts = await Task.WhenAll(Enumerable.Range(0, 2 * expected).Select(_ => queue.Run(job, CountCompany)));

        Assert.Equal(expected, counts.Max());
    }

    [Fact]
    public async Task Run_TakesTheLowestRankFirstAndEqualsInTurn()
    {
        using var queue = new WorkQueue(1, ThousandForUnits);
        using var allQueued = new ManualResetEventSlim();
        var turn = 0;
        _ = queue.Run(new Job("first", 0), () => allQueued.Wait(TimeSpan.FromMinutes(1)));
        var turns = Task.WhenAll(new[] { 5, 1, 5, 0, 1 }.Select(rank => queue.Run(new Job("toy", rank), () => ++turn)));
        allQueued.Set();
        var taken = await turns;
        Assert.Equal([4, 2, 5, 1, 3], taken);
    }

    [Fact]
    public async Task LoopInsideAJobThatRunsAlone_GetsEveryThread()
    {
        using var queue = new WorkQueue(3, ThousandForUnits);
        using var meeting = new Barrier(3);
        var loop = await queue.Run(new Job("toy", 0, 1000 * Megabyte), () =>
            Parallel.For(0, 3, queue.Parallel(CancellationToken.None), _ => Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(1)))));
        Assert.True(loop.IsCompleted);
    }
}
