using System.Collections.Concurrent;

namespace AdsPipeline.Engine.Scheduling;

/// <summary>
/// A fixed set of threads, on which units and the loops inside them both run. They are not the shared pool's, which long units would
/// starve, and GDAL and PROJ prepare their state for each thread only once.
/// </summary>
internal sealed class WorkThreads : TaskScheduler, IDisposable
{
    [ThreadStatic]
    private static WorkThreads? owner;

    private readonly BlockingCollection<Task> waiting = [];

    public WorkThreads(int count)
    {
        MaximumConcurrencyLevel = count;
        for (var i = 0; i < count; i++)
        {
            new Thread(Work) { IsBackground = true, Name = "adspipe work" }.Start();
        }
    }

    public override int MaximumConcurrencyLevel { get; }

    /// <summary>The threads end once they have nothing left to do.</summary>
    public void Dispose() => waiting.CompleteAdding();

    protected override void QueueTask(Task task) => waiting.Add(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => owner == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => waiting.ToArray();

    private void Work()
    {
        owner = this;
        while (RunNext())
        {
        }
    }

    /// <summary>A method of its own, so that a waiting thread does not keep its last task's data alive.</summary>
    private bool RunNext()
    {
        if (!waiting.TryTake(out var task, Timeout.Infinite))
        {
            return false;
        }

        TryExecuteTask(task);
        return true;
    }
}
