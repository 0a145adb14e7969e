using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Scheduling;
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
        using var queue = new WorkQueue(request.Threads, request.Budget, meter);
        using var garbage = new GarbageWatch(request.Budget.WithGarbage(request.Threads));
        var startedAt = clock.GetUtcNow();
        new UnitStore(request.Output).ClearScratch();
        OutputChange.Settle(request.Output, request.LockWait, cancellation);
        var repetition = new Repetition(graph, request);
        OutputState LoadState() => PublishedState.Load(request.Output, request.LockWait, cancellation);

        // A results folder that cannot be used is refused before any download.
        var state = repetition.IsPossible ? null : LoadState();
        var sources = await fetcher.FetchAsync(request, cancellation);
        if (repetition.TryRun(sources, startedAt, clock, meter, cancellation) is { } repeated)
        {
            Report(repeated);
            return repeated;
        }

        state ??= LoadState();
        for (var discarded = new HashSet<string>(); ;)
        {
            try
            {
                var plan = request.Plan(graph, sources, state, isDryRun: false);
                var cluster = request.Executor == Executor.Slurm ? slurm : null;
                var finished = await new StageScheduler(request, plan, queue, meter, cluster, progress).RunAsync(stages, cancellation);
                var findings = finished.SelectMany(stage => stage.Findings).ToList();
                var leftOut = await KeepLeftOutAsync(request, plan, state, queue, meter, cancellation);
                var outcomes = finished.Select(stage => stage.Outcome).Concat(leftOut)
                    .OrderBy(outcome => graph.PlaceOf(graph[outcome.Stage])).ToList();
                var publisher = new Publisher(request, plan, state);
                if (stages is [FetchStage] && publisher.Succession.Outdated.Count > 0)
                {
                    return new RunOutcome(state.RunId, outcomes, findings, [.. plan.Warnings, new(null, OnlyFetched)]);
                }

                progress.UnitsPlanned(StageGraph.Publish, 1, 0);
                var canRemember = repetition.CanRemember();
                int runId;
                using (meter.Busy(StageGraph.Publish))
                {
                    runId = publisher.Publish(startedAt, outcomes, clock, cancellation);
                    new UnitStore(request.Output).ClearScratch();
                }

                outcomes.Add(StageOutcome.Of(StageGraph.Publish, 0, 0, meter));
                progress.StageFinished(outcomes[^1]);
                var notices = publisher.Notices.Select(text => new RunWarning(null, text)).ToList();
                var outcome = new RunOutcome(runId, outcomes, findings, [.. plan.Warnings, .. notices]);

                // The next run clears a notice, so it has more to do than to repeat this one.
                if (canRemember && notices.Count == 0)
                {
                    repetition.Remember(plan, outcome);
                }

                return outcome;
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

    private void Report(RunOutcome repeated)
    {
        foreach (var stage in repeated.Stages)
        {
            progress.UnitsPlanned(stage.Stage, 0, stage.UnitsReused);
            progress.StageFinished(stage);
        }
    }

    /// <returns>The outcomes of those that had bookkeeping to do.</returns>
    private async Task<List<StageOutcome>> KeepLeftOutAsync(
        RunRequest request, PlanContext plan, OutputState state, WorkQueue queue, StageMeter meter, CancellationToken cancellation)
    {
        var outcomes = new List<StageOutcome>();
        foreach (var stage in graph.All.Where(stage => !plan.Ran(stage.Name) && state.Stages.ContainsKey(stage.Name)))
        {
            var leftOut = new LeftOutStage(stage, request, plan, queue);
            if (await leftOut.TryKeepAsync(cancellation) && leftOut.UnitsRun > 0)
            {
                outcomes.Add(StageOutcome.Of(stage.Name, leftOut.UnitsRun, leftOut.UnitsReused, meter));
            }
        }

        return outcomes;
    }
}
