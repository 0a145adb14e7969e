using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Warehouse;
using DuckDB.NET.Data;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Operations;

/// <summary>
/// Keeps the status file and the table worker_run, and keeps a second worker out until it is disposed.
/// A record that cannot be written is written later, and never stops the worker. Thread-safe.
/// </summary>
internal sealed class WorkerJournal : IDisposable
{
    private readonly OutputFolder output;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly IDisposable exclusive;
    private readonly Lock gate = new();

    public WorkerJournal(OutputFolder output, TimeProvider clock, ILogger logger)
    {
        (this.output, this.clock, this.logger) = (output, clock, logger);
        try
        {
            exclusive = WorkerStatus.FolderIn(output).Lock(TimeSpan.FromSeconds(1), CancellationToken.None);
        }
        catch (TryLaterException error)
        {
            throw new TryLaterException($"Another worker is using {output.Root}. Stop it first; one is enough.", error);
        }

        var saved = WorkerStatus.Load(output) ?? new();
        Status = saved.IfKilled is { } killed ? saved.After(killed) : saved;
    }

    public WorkerStatus Status { get; private set; }

    /// <summary>Also counts as a heartbeat.</summary>
    public void Update(Func<WorkerStatus, WorkerStatus> change)
    {
        lock (gate)
        {
            Status = change(Status) with { HeartbeatAt = clock.GetUtcNow().UtcDateTime };
            try
            {
                Json.Save(WorkerStatus.FileIn(output), Status);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                logger.LogWarning("The status file cannot be written: {Cause}", error.Message);
            }
        }
    }

    /// <summary>Adds the unrecorded runs to worker_run, unless a run or another writer holds the database.</summary>
    public void RecordHistory()
    {
        if (Status.Unrecorded is not { Count: > 0 } runs)
        {
            return;
        }

        try
        {
            using var noRun = output.Lock(TimeSpan.Zero, CancellationToken.None);
            using var change = new OutputChange(output, TimeSpan.Zero, CancellationToken.None);
            change.Ensure(TableDefinition.Of<WorkerRun>());
            change.Database.Append(runs.Where(run => !IsRecorded(change.Database, run)).ToList());
            change.Commit();
            Update(status => status with { Unrecorded = [] });
        }
        catch (Exception error)
            when (error is TryLaterException or InputException or IOException or UnauthorizedAccessException or DuckDBException)
        {
            logger.LogDebug("The history cannot be written yet: {Cause}", error.Message);
        }
    }

    public void Dispose() => exclusive.Dispose();

    // A worker can be killed between the commit and the status file.
    private static bool IsRecorded(Database database, WorkerRun run) =>
        database.Scalar("SELECT 1 FROM worker_run WHERE started_at = ?", run.StartedAt) is not null;
}
