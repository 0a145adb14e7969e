using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// Runs units in this process. Loops inside them draw on the same threads, so the last unit of a phase still gets every core.
/// </summary>
internal sealed class LocalExecutor : IUnitExecutor
{
    public async Task<IReadOnlyList<UnitResult>> RunAsync(UnitBatch batch, IRunProgress progress, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var threads = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, batch.Request.Threads).ConcurrentScheduler;
        var parallel =
            new ParallelOptions { TaskScheduler = threads, MaxDegreeOfParallelism = batch.Request.Threads, CancellationToken = stop.Token };
        var store = new UnitStore(batch.Request.Output);
        Exception? firstFailure = null;
        UnitResult? Run(KeyedUnit unit)
        {
            try
            {
                stop.Token.ThrowIfCancellationRequested();
                var started = Stopwatch.GetTimestamp();
                var result = store.Compute(unit, parallel);
                progress.UnitFinished(unit.Stage.Name, unit.Unit.Name, Stopwatch.GetElapsedTime(started));
                return result;
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(
                    ref firstFailure, error is AggregateException all ? all.Flatten().InnerExceptions[0] : error, null);
                stop.Cancel();
                return null;
            }
        }

        // A unit is queued only when one ends. Its loops leave spent tasks in the queue, which hold its data until they are reached.
        var results = new UnitResult?[batch.Units.Count];
        await Parallel.ForAsync(0, results.Length, new ParallelOptions { MaxDegreeOfParallelism = batch.Request.Threads }, async (i, _) =>
            results[i] = await Task.Factory.StartNew(
                () => Run(batch.Units[i]), CancellationToken.None, TaskCreationOptions.RunContinuationsAsynchronously, threads));
        if (firstFailure is not null)
        {
            ExceptionDispatchInfo.Throw(firstFailure);
        }

        return results!;
    }
}
