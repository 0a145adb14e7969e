using System.Diagnostics;
using System.Runtime.ExceptionServices;
using AdsPipeline.Engine.Scheduling;

namespace AdsPipeline.Engine.Units;

/// <summary>Runs units in this process, beside those of other stages.</summary>
internal sealed class LocalExecutor(WorkQueue queue) : IUnitExecutor
{
    public async Task<IReadOnlyList<UnitResult>> RunAsync(UnitBatch batch, IRunProgress progress, CancellationToken cancellation)
    {
        var jobs = JobsOf(batch);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var parallel = queue.Parallel(stop.Token);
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

        var results = await Task.WhenAll(batch.Units.Select((unit, i) => queue.Run(jobs[i], () => Run(unit))));
        if (firstFailure is not null)
        {
            ExceptionDispatchInfo.Throw(firstFailure);
        }

        return results!;
    }

    /// <summary>Earlier stages go first, because more waits for them.</summary>
    private List<Job> JobsOf(UnitBatch batch)
    {
        var stage = batch.Stage;
        var need = batch.IsTrivial ? null : stage.UnitMemory(batch.Plan.SeenBy(stage));
        queue.Budget.Require(stage.Name, need);
        var trivial = new Job(stage.Name, batch.Plan.Graph.PlaceOf(stage));
        var other = trivial with { Bytes = need?.Bytes ?? (MemoryBudget.UsualUnitMb * MemoryBudget.Megabyte), Threads = need?.Threads ?? 1 };
        return [.. batch.Units.Select(unit => unit.Unit.IsTrivial ? trivial : other)];
    }
}
