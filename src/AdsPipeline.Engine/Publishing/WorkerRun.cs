namespace AdsPipeline.Engine.Publishing;

internal enum WorkerTrigger
{
    Schedule,
    CatchUp,
    Retry,
    Once,
}

internal enum WorkerOutcome
{
    Succeeded,
    BadInput,
    TryLater,
    Failed,
    Interrupted,
    Killed,
}

[Table("worker_run", "Every run that `adspipe worker` began, including those that published nothing.", Accumulates = true)]
internal sealed record WorkerRun(
    [Column("When the run began, in UTC.")] DateTime StartedAt,
    [Column("When it ended, in UTC; NULL if it was killed.")] DateTime? FinishedAt,
    [Column("schedule, catch_up, retry or once.")] WorkerTrigger Trigger,
    [Column("succeeded, bad_input, try_later, failed, interrupted or killed.")] WorkerOutcome Outcome,
    [Column("The exit code that `adspipe run` would have given.")] int? ExitCode = null,
    [Column("The run in pipeline_run, if it published.")] int? RunId = null,
    [Column("Work units that were computed, if it published.")] int? UnitsRun = null,
    [Column("Warnings about the results, if it published.")] int? Warnings = null,
    [Column("What went wrong.")] string? Message = null);
