using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Slurm;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Running;

/// <summary>
/// One run: fetch, then each stage's stale units, then publish. A run that fails publishes nothing, and keeps the units that it finished.
/// </summary>
internal sealed class PipelineRunner(
    StageGraph graph, SourceFetcher fetcher, SlurmExecutor slurm, IRunProgress progress, TimeProvider clock,
    ILogger logger)
{
    public async Task<RunOutcome> RunAsync(RunRequest request, CancellationToken cancellation)
    {
        var stages = graph.Select(request.Config, request.Stages);
        graph.CheckNames(request.Force, "--force");
        using var exclusive = request.Output.Lock(request.LockWait, cancellation);
        using var meter = new StageMeter();
        var startedAt = clock.GetUtcNow();
        new UnitStore(request.Output).ClearScratch();
        var sources = await fetcher.FetchAsync(request, cancellation);
        for (var discarded = new HashSet<string>(); ;)
        {
            try
            {
                return await ComputeAndPublishAsync(request, stages, sources, startedAt, meter, cancellation);
            }
            catch (Exception error) when (Damaged(error) is { } damaged && discarded.Add(damaged.Result.Folder))
            {
                logger.LogWarning("{Message} Computing it again.", damaged.Message);
                Directory.Delete(damaged.Result.Folder, recursive: true);
            }
        }
    }

    private static DamagedWorkException? Damaged(Exception? error) =>
        error is AggregateException all ? Damaged(all.InnerException) : error as DamagedWorkException;

    private async Task<RunOutcome> ComputeAndPublishAsync(
        RunRequest request, List<Stage> stages, List<SourceFile> sources, DateTimeOffset startedAt, StageMeter meter,
        CancellationToken cancellation)
    {
        var state = OutputState.Load(request.Output);
        var plan = new PlanContext(graph, request.Config, request.Output, sources, request.KeptFrom(state));
        var outcomes = new List<StageOutcome>();
        foreach (var stage in stages)
        {
            var (run, reused) = await RunStageAsync(stage, request, plan, cancellation);
            ReleaseMemory();
            outcomes.Add(meter.Finish(stage.Name, run, reused));
            progress.StageFinished(outcomes[^1]);
        }

        var findings = stages.SelectMany(stage => stage.Summarise(plan)).ToList();
        progress.UnitsPlanned(StageGraph.Publish, 1, 0);
        var runId = new Publisher(graph, request, plan, state).Publish(startedAt, outcomes, clock, cancellation);
        new UnitStore(request.Output).ClearScratch();
        outcomes.Add(meter.Finish(StageGraph.Publish, 0, 0));
        progress.StageFinished(outcomes[^1]);
        return new RunOutcome(runId, outcomes, findings, plan.Warnings);
    }

    /// <summary>
    /// Between stages little is alive, so a collection is cheap, and one stage's garbage does not add to the next one's peak.
    /// </summary>
    private static void ReleaseMemory()
    {
        const long WorthCollecting = 256 << 20;
        if (GC.GetTotalMemory(forceFullCollection: false) > WorthCollecting)
        {
            GC.Collect();
        }
    }

    private async Task<(int Run, int Reused)> RunStageAsync(
        Stage stage, RunRequest request, PlanContext plan, CancellationToken cancellation)
    {
        var run = 0;
        var reused = 0;
        var store = new UnitStore(request.Output);
        IUnitExecutor executor = request.Executor == Executor.Slurm ? slurm : new LocalExecutor();
        plan.Add(stage, []);
        for (var phase = 0; phase < stage.Phases.Count; phase++)
        {
            cancellation.ThrowIfCancellationRequested();
            var units = plan.Units(stage, phase);
            var found = new UnitResult?[units.Count];
            if (!request.Force.Contains(stage.Name))
            {
                Parallel.For(
                    0, units.Count, new ParallelOptions { MaxDegreeOfParallelism = request.Threads }, i => found[i] = store.Find(units[i]));
            }

            var stale = units.Where((_, i) => found[i] is null).ToList();
            progress.UnitsPlanned(stage.Name, stale.Count, units.Count - stale.Count);
            var computed =
                new Queue<UnitResult>(await executor.RunAsync(new UnitBatch(request, plan, stage, phase, stale), progress, cancellation));
            plan.Add(stage, [.. found.Select(result => result ?? computed.Dequeue())]);
            run += stale.Count;
            reused += units.Count - stale.Count;
        }

        return (run, reused);
    }
}
