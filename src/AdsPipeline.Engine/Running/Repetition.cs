using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Running;

/// <summary>
/// Spares a run its planning where the program, the configuration, the sources and all of OUT are as the last whole run left them.
/// In any doubt there is no <see cref="Receipt"/>, and the run is only slower. The caller holds the output folder's lock.
/// </summary>
internal sealed class Repetition
{
    private readonly StageGraph graph;
    private readonly RunRequest request;
    private readonly OutputFolder output;
    private readonly FolderListing? atStart;
    private readonly Receipt? receipt;

    public Repetition(StageGraph graph, RunRequest request)
    {
        this.graph = graph;
        this.request = request;
        output = request.Output;
        atStart = graph.PlansFromKnownInputs && request is { Stages.Count: 0, Force.Count: 0 } ? List() : null;
        receipt = atStart is not null && Receipt.Load(output) is { } last && last.Listing == atStart.Hash ? last : null;
    }

    /// <summary>Whether OUT is as the last run left it.</summary>
    public bool IsPossible => receipt is not null;

    /// <summary>Records the run and returns its outcome; null, with nothing written, if it must be planned.</summary>
    public RunOutcome? TryRun(
        IReadOnlyList<SourceFile> sources, DateTimeOffset startedAt, TimeProvider clock, StageMeter meter, CancellationToken cancellation)
    {
        if (receipt is null || receipt.Inputs != InputsOf(sources))
        {
            return null;
        }

        // The time so far went on checking the sources.
        meter.Busy(FetchStage.StageName).Dispose();
        var stages = receipt.Outcome.Stages.Where(stage => stage.Stage != StageGraph.Publish)
            .Select(stage => StageOutcome.Of(stage.Stage, 0, stage.UnitsReused, meter)).ToList();
        int runId;
        IReadOnlyList<string> written;
        using (meter.Busy(StageGraph.Publish))
        using (var change = new OutputChange(output, request.LockWait, cancellation))
        {
            // Someone may have written to the database while this waited for it.
            if (!change.IsSealed)
            {
                return null;
            }

            runId = RunLog.Repeat(change, startedAt, clock.GetUtcNow(), stages);
            change.Commit();
            written = change.Copies;
        }

        var outcome = receipt.Outcome with { RunId = runId, Stages = [.. stages, StageOutcome.Of(StageGraph.Publish, 0, 0, meter)] };
        Save(receipt.Inputs, outcome, () =>
        {
            atStart!.Renew([output.Database, Seal.FileIn(output), .. written.Select(name => Path.GetFullPath(name, output.Root))]);
            return atStart;
        });
        return outcome;
    }

    /// <summary>Ask just before publishing. Plans read the database, and a later run could not tell that it changed after they did.</summary>
    public bool CanRemember() => atStart is not null && (!WarehouseFile.Exists(output.Database) || Seal.Find(output) is not null);

    /// <summary>Not if anyone else has changed a file since the start, which may have been after it was read.</summary>
    public void Remember(PlanContext plan, RunOutcome outcome)
    {
        var published = plan.AllResults.SelectMany(unit => unit.PublishedFiles).Select(file => Path.GetFullPath(file.Key, output.Root));
        HashSet<string> ownFiles = [output.Database, output.StateFile, .. published];
        string[] ownFolders = [output.Units, Path.Combine(output.Root, "tables")];
        bool IsOwn(string path) => ownFiles.Contains(path)
            || ownFolders.Any(folder => path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal));

        Save(InputsOf(plan.Sources), outcome, () => List() is { } now && now.ChangedSince(atStart!).All(IsOwn) ? now : null);
    }

    private void Save(string inputs, RunOutcome outcome, Func<FolderListing?> listNow)
    {
        try
        {
            if (listNow() is { } now)
            {
                new Receipt(inputs, now.Hash, outcome).Save(output);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The run has published, and any earlier receipt no longer holds.
        }
    }

    private FolderListing? List() => FolderListing.Of(
        output, [output.LockFile, output.Downloads, output.Worker, KnownChecksums.FileIn(output), Receipt.FileIn(output)]);

    private string InputsOf(IReadOnlyList<SourceFile> sources) => ContentHash.OfParts(
    [
        request.Config.TextHash,
        graph.CodeOfAll(),
        .. sources.Select(file => $"{file.Key} {file.Name} {file.Path} {file.Sha256} {file.Bytes} {file.RetrievedAt.Ticks} {file.Year}"),
    ]);
}
