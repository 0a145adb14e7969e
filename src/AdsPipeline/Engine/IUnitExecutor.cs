using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace AdsPipeline.Engine;

/// <summary>The stale units of one phase of a stage. None depends on another.</summary>
internal sealed record UnitBatch(RunRequest Request, PlanContext Plan, Stage Stage, int Phase, IReadOnlyList<KeyedUnit> Units);

/// <summary>Where units are computed.</summary>
internal interface IUnitExecutor
{
    /// <summary>Stores every unit's result and returns them in order, or throws.</summary>
    Task<IReadOnlyList<UnitResult>> RunAsync(UnitBatch batch, IRunProgress progress, CancellationToken cancellation);
}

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

        var results = await Task.WhenAll(batch.Units.Select(unit =>
            Task.Factory.StartNew(() => Run(unit), CancellationToken.None, TaskCreationOptions.DenyChildAttach, threads)));
        if (firstFailure is not null)
        {
            ExceptionDispatchInfo.Throw(firstFailure);
        }

        return results!;
    }
}
