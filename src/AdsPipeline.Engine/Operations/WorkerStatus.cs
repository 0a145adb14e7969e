using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;

namespace AdsPipeline.Engine.Operations;

internal enum WorkerState
{
    Idle,
    Running,
    Stopped,

    /// <summary>A run with --once has ended, and another scheduler starts the next.</summary>
    Finished,
}

/// <summary>OUT/worker/status.json: what monitoring reads, and what the worker remembers across restarts. Times are UTC.</summary>
internal sealed record WorkerStatus
{
    public static readonly TimeSpan HeartbeatInterval = TimeSpan.FromMinutes(1);

    private const int HeartbeatsMissedWhenDead = 5;

    public WorkerState State { get; init; } = WorkerState.Stopped;

    public DateTime HeartbeatAt { get; init; }

    public DateTime? NextRunAt { get; init; }

    public DateTime? LastSuccessAt { get; init; }

    public int FailuresInARow { get; init; }

    public WorkerRun? LastRun { get; init; }

    /// <summary>The run under way, as it is to be recorded if the process dies.</summary>
    public WorkerRun? IfKilled { get; init; }

    /// <summary>Runs that are not yet in worker_run, because the database could not be written.</summary>
    public IReadOnlyList<WorkerRun> Unrecorded { get; init; } = [];

    public static OutputFolder FolderIn(OutputFolder output) => new(output.Worker);

    public static string FileIn(OutputFolder output) => Path.Combine(FolderIn(output).Root, "status.json");

    public static WorkerStatus? Load(OutputFolder output) => Json.TryLoad<WorkerStatus>(FileIn(output));

    public WorkerStatus After(WorkerRun run) => this with
    {
        LastRun = run,
        IfKilled = null,
        Unrecorded = [.. Unrecorded, run],
        LastSuccessAt = run.Outcome == WorkerOutcome.Succeeded ? run.FinishedAt : LastSuccessAt,
        FailuresInARow = run.Outcome switch
        {
            WorkerOutcome.Succeeded => 0,
            WorkerOutcome.Interrupted => FailuresInARow,
            _ => FailuresInARow + 1,
        },
    };

    /// <summary>Why someone should look, or null.</summary>
    /// <param name="maxAge">How long ago the last success may be.</param>
    public string? Trouble(DateTime now, TimeSpan? maxAge) => this switch
    {
        { State: WorkerState.Stopped } => "the worker is stopped",
        { State: not WorkerState.Finished } when now - HeartbeatAt > HeartbeatsMissedWhenDead * HeartbeatInterval =>
            $"the worker has given no sign of life since {HeartbeatAt:u}",
        { FailuresInARow: > 0 } => $"the last run did not succeed: {LastRun?.Message}",
        _ when maxAge is { } limit && !(now - LastSuccessAt <= limit) => $"no run has succeeded in the last {limit.TotalHours} hours",
        _ => null,
    };
}
