namespace AdsPipeline.Engine.Scheduling;

/// <param name="Stage">Whose time it counts as.</param>
/// <param name="Rank">Of the jobs that are waiting, the lowest goes first, and among equals the earliest.</param>
/// <param name="Bytes">The memory that is set aside while it runs.</param>
/// <param name="Threads">And the threads, as far as there are any.</param>
internal sealed record Job(string Stage, int Rank, double Bytes = 0, int Threads = 1);

/// <summary>
/// Starts the jobs of all stages as threads and memory become free. Loops inside a job draw on the same threads, so a job that runs
/// alone still gets every core. Thread-safe.
/// </summary>
internal sealed class WorkQueue(int threadCount, MemoryBudget budget, StageMeter? meter = null) : IDisposable
{
    // Left to itself, the runtime lets a large unit's garbage lie while the next one grows.
    private const double WorthCollectingBytes = 400e6;

    private readonly WorkThreads threads = new(threadCount);
    private readonly List<(Job Job, Task Task)> waiting = [];
    private readonly Lock gate = new();
    private int running;
    private double reserved;

    public MemoryBudget Budget => budget;

    /// <summary>What the process holds now. It guards against estimates that are too low.</summary>
    public Func<long> ResidentBytes { get; init; } = () => Environment.WorkingSet;

    /// <summary>For the loops inside a job.</summary>
    public ParallelOptions Parallel(CancellationToken cancellation) =>
        new() { TaskScheduler = threads, MaxDegreeOfParallelism = threadCount, CancellationToken = cancellation };

    public Task<T> Run<T>(Job job, Func<T> work)
    {
        T RunAndRelease()
        {
            try
            {
                using var busy = meter?.Busy(job.Stage);
                return work();
            }
            finally
            {
                Release(job);
            }
        }

        var task = new Task<T>(RunAndRelease, TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            waiting.Insert(waiting.FindLastIndex(other => other.Job.Rank <= job.Rank) + 1, (job, task));
            StartWhatFits();
        }

        return task;
    }

    public void Dispose() => threads.Dispose();

    private void Release(Job job)
    {
        if (job.Bytes > 0 && ResidentBytes() + job.Bytes > budget.Bytes)
        {
            // Much of it is what this job has just dropped.
            GarbageWatch.GiveBack();
        }
        else if (job.Bytes > WorthCollectingBytes)
        {
            GC.Collect();
        }

        lock (gate)
        {
            running -= job.Threads;
            reserved -= job.Bytes;
            StartWhatFits();
        }
    }

    private void StartWhatFits()
    {
        while (running < threadCount && waiting.Count > 0)
        {
            var room = running == 0 ? double.PositiveInfinity : Math.Min(budget.ForUnits - reserved, budget.Bytes - ResidentBytes());
            var next = waiting.FindIndex(entry =>
                entry.Job.Bytes <= Math.Max(room, 0) && (running == 0 || running + entry.Job.Threads <= threadCount));
            if (next < 0)
            {
                return;
            }

            var (job, task) = waiting[next];
            waiting.RemoveAt(next);
            running += job.Threads;
            reserved += job.Bytes;
            task.Start(threads);
        }
    }
}
