using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Slurm;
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
    /// <summary>Whoever only downloads does not mean to withdraw everything.</summary>
    private const string OnlyFetched =
        "The files were fetched, but nothing was published, because that would have withdrawn the present results. "
        + "Run without --stages to bring them up to date.";

    public async Task<RunOutcome> RunAsync(RunRequest request, CancellationToken cancellation)
    {
        var stages = graph.Select(request.Config, request.Stages);
        graph.CheckNames(request.Force, "--force");
        using var exclusive = request.Output.Lock(request.LockWait, cancellation);
        using var meter = new StageMeter();
        var startedAt = clock.GetUtcNow();
        new UnitStore(request.Output).ClearScratch();
        OutputChange.Settle(request.Output, request.LockWait, cancellation);
        var state = PublishedState.Load(request.Output, request.LockWait, cancellation);
        var sources = await fetcher.FetchAsync(request, cancellation);
        for (var discarded = new HashSet<string>(); ;)
        {
            try
            {
                var plan = request.Plan(graph, sources, state, isDryRun: false);
                var outcomes = await ComputeAsync(request, stages, plan, state, meter, cancellation);
                var findings = stages.SelectMany(stage => stage.Summarise(plan)).ToList();
                var publisher = new Publisher(request, plan, state);
                if (stages is [FetchStage] && publisher.Succession.Outdated.Count > 0)
                {
                    return new RunOutcome(state.RunId, outcomes, findings, [.. plan.Warnings, new(null, OnlyFetched)]);
                }

                progress.UnitsPlanned(StageGraph.Publish, 1, 0);
                var runId = publisher.Publish(startedAt, outcomes, clock, cancellation);
                new UnitStore(request.Output).ClearScratch();
                outcomes.Add(meter.Finish(StageGraph.Publish, 0, 0));
                progress.StageFinished(outcomes[^1]);
                var notices = publisher.Notices.Select(text => new RunWarning(null, text));
                return new RunOutcome(runId, outcomes, findings, [.. plan.Warnings, .. notices]);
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

    private async Task<List<StageOutcome>> ComputeAsync(
        RunRequest request, List<Stage> chosen, PlanContext plan, OutputState state, StageMeter meter, CancellationToken cancellation)
    {
        var outcomes = new List<StageOutcome>();
        foreach (var stage in graph.All)
        {
            if (chosen.Contains(stage))
            {
                var (run, reused) = await RunStageAsync(stage, request, plan, cancellation);
                ReleaseMemory();
                outcomes.Add(meter.Finish(stage.Name, run, reused));
                progress.StageFinished(outcomes[^1]);
            }
            else if (state.Stages.ContainsKey(stage.Name))
            {
                var leftOut = new LeftOutStage(stage, request, plan);
                var isKept = await leftOut.TryKeepAsync(cancellation);
                var outcome = meter.Finish(stage.Name, leftOut.UnitsRun, leftOut.UnitsReused);
                outcomes.AddRange(isKept && outcome.UnitsRun > 0 ? [outcome] : []);
            }
        }

        return outcomes;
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
