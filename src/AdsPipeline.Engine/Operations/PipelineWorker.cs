using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Running;
using AdsPipeline.Engine.Units;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Operations;

/// <param name="First">The project as it was at the start. Its output folder holds until the worker is restarted.</param>
/// <param name="Reload">Reads the configuration afresh.</param>
/// <param name="Once">Run now and end, for an outside scheduler.</param>
internal sealed record WorkerJob(RunRequest First, Func<RunRequest> Reload, bool Once);

/// <summary>Runs the pipeline whenever it is due. No failure of a run ends it, and between runs it has no database open.</summary>
internal sealed class PipelineWorker(
    WorkerJob job, PipelineRunner runner, TimeProvider clock, ILogger logger) : BackgroundService
{
    private ScheduleSettings schedule = job.First.Config.Get<ScheduleSettings>();
    private DateTime configWrittenAt = File.GetLastWriteTimeUtc(job.First.Config.File);

    public int ExitCode { get; private set; } = ExitCodes.Done;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var journal = new WorkerJournal(job.First.Output, clock, logger);
        logger.LogInformation("Worker started on {Config}, with results in {Output}", job.First.Config.File, job.First.Output.Root);
        try
        {
            await using var heartbeat = clock.CreateTimer(
                _ => journal.Update(status => status), null, WorkerStatus.HeartbeatInterval, WorkerStatus.HeartbeatInterval);
            if (job.Once)
            {
                ExitCode = await RunAsync(journal, WorkerTrigger.Once, stoppingToken);
            }

            while (!job.Once && !stoppingToken.IsCancellationRequested)
            {
                await TakeTurnAsync(journal, stoppingToken);
            }
        }
        finally
        {
            journal.Update(status => status with { State = job.Once ? WorkerState.Finished : WorkerState.Stopped, NextRunAt = null });
            logger.LogInformation("Worker stopped");
        }
    }

    /// <summary>
    /// Runs if a run is due, and otherwise sleeps for at most a minute, so that edits and changes of the clock are noticed.
    /// </summary>
    private async Task TakeTurnAsync(WorkerJournal journal, CancellationToken stopping)
    {
        NoticeNewSchedule();
        var status = journal.Status;
        var due = schedule.DueAfter(status.LastRun, status.FailuresInARow).UtcDateTime;
        var wait = due - Now;
        if (wait <= TimeSpan.Zero)
        {
            var trigger = status.FailuresInARow > 0 ? WorkerTrigger.Retry
                : -wait > 2 * WorkerStatus.HeartbeatInterval ? WorkerTrigger.CatchUp
                : WorkerTrigger.Schedule;
            await RunAsync(journal, trigger, stopping);
            return;
        }

        journal.RecordHistory();
        if (status.State != WorkerState.Idle || status.NextRunAt != due)
        {
            journal.Update(current => current with { State = WorkerState.Idle, NextRunAt = due });
            logger.LogInformation("The next run is at {NextRunAt}", $"{due:s}Z");
        }

        var nap = TimeSpan.FromMilliseconds(
            Math.Ceiling(Math.Min(wait.TotalMilliseconds, WorkerStatus.HeartbeatInterval.TotalMilliseconds)));
        await Task.Delay(nap, clock, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void NoticeNewSchedule()
    {
        var writtenAt = File.GetLastWriteTimeUtc(job.First.Config.File);
        if (writtenAt == configWrittenAt)
        {
            return;
        }

        configWrittenAt = writtenAt;
        try
        {
            schedule = job.Reload().Config.Get<ScheduleSettings>();
            logger.LogInformation("The configuration changed; the schedule is {Cron} in {TimeZone}", schedule.Cron, schedule.TimeZone);
        }
        catch (Exception error)
        {
            logger.LogError("The configuration changed and cannot be used. {Cause}", ExitCodes.Describe(error).Message);
        }
    }

    private async Task<int> RunAsync(WorkerJournal journal, WorkerTrigger trigger, CancellationToken stopping)
    {
        var begun = new WorkerRun(Now, null, trigger, WorkerOutcome.Killed, Message: "The process ended without warning during the run.");
        journal.Update(status => status with { State = WorkerState.Running, NextRunAt = null, IfKilled = begun });
        logger.LogInformation("Run started ({Trigger})", Names.Snake($"{trigger}"));
        var run = await AttemptAsync(begun, stopping) with { FinishedAt = Now };
        journal.Update(status => status.After(run));
        journal.RecordHistory();

        // An idle process allocates nothing, so without this a run's gigabytes would stay resident until the next.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return run.ExitCode!.Value;
    }

    private async Task<WorkerRun> AttemptAsync(WorkerRun begun, CancellationToken stopping)
    {
        try
        {
            var request = job.Reload() with { Output = job.First.Output };
            schedule = request.Config.Get<ScheduleSettings>();
            var done = await runner.RunAsync(request, stopping);
            foreach (var warning in done.Warnings)
            {
                logger.LogWarning("{Warning}", warning.Text);
            }

            logger.LogInformation(
                "Run {RunId} published: {UnitsRun} computed, {UnitsReused} reused", done.RunId, done.UnitsRun, done.UnitsReused);
            return new(
                begun.StartedAt, null, begun.Trigger, WorkerOutcome.Succeeded, ExitCodes.Done, done.RunId, done.UnitsRun,
                done.Warnings.Count);
        }
        catch (Exception error)
        {
            var (code, message) = ExitCodes.Describe(error);
            var (outcome, level) = code switch
            {
                ExitCodes.BadInput => (WorkerOutcome.BadInput, LogLevel.Error),
                ExitCodes.TryLater => (WorkerOutcome.TryLater, LogLevel.Warning),
                ExitCodes.Interrupted when stopping.IsCancellationRequested => (WorkerOutcome.Interrupted, LogLevel.Information),
                _ => (WorkerOutcome.Failed, LogLevel.Error),
            };
            logger.Log(level, "Run ended with code {ExitCode}. {Cause}", code, message);
            return begun with { Outcome = outcome, ExitCode = code, Message = message };
        }
    }
}
