using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Running;

/// <param name="Findings">The stage's own lines on what it read or found.</param>
internal sealed record FinishedStage(StageOutcome Outcome, List<string> Findings);

/// <summary>
/// Runs each stage as soon as those that it reads are done, so that stages overlap. A stage sees only those, so neither its results
/// nor its keys depend on the order in which work ends. A failure stops the stages that are listed later and lets the earlier ones
/// finish, so a run reports the same stage's error with any number of threads.
/// </summary>
/// <param name="cluster">Where units go that are worth sending away; null to compute all of them here.</param>
internal sealed class StageScheduler(
    RunRequest request, PlanContext plan, WorkQueue queue, StageMeter meter, IUnitExecutor? cluster, IRunProgress progress)
{
    /// <summary>Planning is quick, and gives the other threads work.</summary>
    private const int PlanningRank = -1;

    private readonly UnitStore store = new(request.Output);
    private readonly ConcurrentDictionary<string, Stage> unfinished = [];

    /// <param name="stages">In the graph's order.</param>
    public async Task<List<FinishedStage>> RunAsync(List<Stage> stages, CancellationToken cancellation)
    {
        stages.ForEach(stage => unfinished[stage.Name] = stage);
        var stops = stages.ConvertAll(_ => CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        var failures = new Exception?[stages.Count];
        var computed = new Dictionary<Stage, Task>();
        async Task<FinishedStage?> FinishAsync(int place, Task<UnitCount> computing)
        {
            try
            {
                return await SummariseAsync(stages[place], await computing);
            }
            catch (Exception error)
            {
                failures[place] = error;
                stops[(place + 1)..].ForEach(stop => stop.Cancel());
                return null;
            }
        }

        var finishing = new List<Task<FinishedStage?>>();
        foreach (var (place, stage) in stages.Index())
        {
            var earlier = Task.WhenAll(plan.Graph.AllBefore(stage).Where(computed.ContainsKey).Select(other => computed[other]));
            var computing = ComputeAsync(stage, earlier, stops[place].Token);
            computed[stage] = computing;
            finishing.Add(FinishAsync(place, computing));
        }

        var finished = await Task.WhenAll(finishing);
        stops.ForEach(stop => stop.Dispose());
        if (Array.Find(failures, failure => failure is not null) is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return [.. finished.OfType<FinishedStage>()];
    }

    /// <summary>A collection is cheap, as little but large arrays is alive. It keeps one stage's garbage out of the next one's peak.</summary>
    private static void ReleaseMemory()
    {
        const long WorthCollecting = 256 << 20;
        const long WorthGivingBack = 1 << 30;
        var held = GC.GetTotalMemory(forceFullCollection: false);
        if (held > WorthGivingBack)
        {
            GarbageWatch.GiveBack();
        }
        else if (held > WorthCollecting)
        {
            GC.Collect();
        }
    }

    private async Task<UnitCount> ComputeAsync(Stage stage, Task earlier, CancellationToken cancellation)
    {
        await earlier;
        var run = 0;
        var reused = 0;
        plan.Add(stage, []);
        for (var phase = 0; phase < stage.Phases.Count; phase++)
        {
            var (batch, found) = await queue.Run(new Job(stage.Name, PlanningRank), () => PlanPhase(stage, phase, cancellation));
            progress.UnitsPlanned(stage.Name, batch.Units.Count, found.Length - batch.Units.Count);
            var fresh = new Queue<UnitResult>(await ExecuteAsync(batch, cancellation));
            plan.Add(stage, [.. found.Select(result => result ?? fresh.Dequeue())]);
            run += batch.Units.Count;
            reused += found.Length - batch.Units.Count;
        }

        unfinished.TryRemove(stage.Name, out _);
        if (run > 0)
        {
            ReleaseMemory();
        }

        return new UnitCount(run, reused);
    }

    private PlannedPhase PlanPhase(Stage stage, int phase, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var units = plan.Units(stage, phase);
        var found = new UnitResult?[units.Count];
        if (!request.Force.Contains(stage.Name))
        {
            Parallel.For(0, units.Count, queue.Parallel(cancellation), i => found[i] = store.Find(units[i]));
        }

        var batch = new UnitBatch(request, plan, stage, phase, [.. units.Where((_, i) => found[i] is null)]);
        if (cluster is null && !batch.IsTrivial)
        {
            RequireMemoryAfter(stage);
        }

        return new PlannedPhase(batch, found);
    }

    /// <summary>Refuses now what would be refused once this stage's work is done, as far as that can be told yet.</summary>
    private void RequireMemoryAfter(Stage stage)
    {
        foreach (var later in plan.Graph.All.Where(other => IsUnfinished(other.Name) && plan.Graph.AllBefore(other).Contains(stage)))
        {
            try
            {
                queue.Budget.Require(later.Name, later.UnitMemory(plan.SeenBy(later, IsUnfinished)));
            }
            catch (NotComputedException)
            {
                // It is asked again before its own units start.
            }
        }
    }

    private bool IsUnfinished(string stage) => unfinished.ContainsKey(stage);

    private async Task<IReadOnlyList<UnitResult>> ExecuteAsync(UnitBatch batch, CancellationToken cancellation)
    {
        if (cluster is null || batch.IsTrivial)
        {
            return await new LocalExecutor(queue).RunAsync(batch, progress, cancellation);
        }

        using var waiting = meter.Busy(batch.Stage.Name);
        return await cluster.RunAsync(batch, progress, cancellation);
    }

    private async Task<FinishedStage> SummariseAsync(Stage stage, UnitCount units)
    {
        var job = new Job(stage.Name, plan.Graph.PlaceOf(stage));
        var findings = await queue.Run(job, () => stage.Summarise(plan.SeenBy(stage)).ToList());
        var outcome = StageOutcome.Of(stage.Name, units.Run, units.Reused, meter);
        progress.StageFinished(outcome);
        return new FinishedStage(outcome, findings);
    }

    private sealed record UnitCount(int Run, int Reused);

    /// <param name="Found">For each unit of the phase, its stored result, or null if it is in the batch.</param>
    private sealed record PlannedPhase(UnitBatch Batch, UnitResult?[] Found);
}
