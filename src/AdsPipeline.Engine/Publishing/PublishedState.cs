using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// Stores the <see cref="OutputState"/> twice. The database's is the one that counts, since it commits with the results.
/// state.json serves while it is known to be the same, and when the database is locked or has been removed.
/// </summary>
internal static class PublishedState
{
    public static void Save(OutputChange change, OutputFolder output, OutputState state)
    {
        var json = Json.Write(state);
        change.Remember(PipelineState.StateKey, json);
        change.WriteCopy(Path.GetFileName(output.StateFile), path => File.WriteAllText(path, json));
    }

    /// <summary>For `status`, which leaves the database alone if it can.</summary>
    public static OutputState Peek(OutputFolder output, TimeSpan wait) =>
        FromFile(output) is { RunId: > 0 } state ? state : Load(output, wait, CancellationToken.None);

    public static OutputState Load(OutputFolder output, TimeSpan wait, CancellationToken cancellation)
    {
        if (!WarehouseFile.Exists(output.Database))
        {
            return WithoutResults(output);
        }

        if (Seal.Find(output)?.Covers(output, Path.GetFileName(output.StateFile)) == true && FromFile(output) is { } copy)
        {
            return copy;
        }

        try
        {
            return FromDatabase(output, TimeSpan.Zero, cancellation);
        }
        catch (TryLaterException)
        {
            return FromFile(output) ?? FromDatabase(output, wait, cancellation);
        }
    }

    private static OutputState FromDatabase(OutputFolder output, TimeSpan wait, CancellationToken cancellation)
    {
        using var database = WarehouseFile.OpenForReading(output.Database, wait, cancellation);
        if (PipelineState.Read(database, PipelineState.StateKey) is { } json)
        {
            return Json.Read<OutputState>(json);
        }

        // Format 1 had only the file.
        var stages = StagesThatRan(database);
        return stages.Count == 0
            ? WithoutResults(output)
            : FromFile(output) ?? new OutputState { LostChoices = stages, Files = FilesOfUnits(output), Stages = Unknown(stages) };
    }

    /// <summary>Null if it is missing, damaged or emptied.</summary>
    private static OutputState? FromFile(OutputFolder output)
    {
        var state = Json.TryLoad<OutputState>(output.StateFile);
        if (state is not { Kept: not null, Units: not null, Files: not null } || state.Kept.Count + state.Units.Count == 0)
        {
            return null;
        }

        return state.RunId > 0 ? state : state with { Stages = Unknown(state.Units.Keys.Select(OutputState.StageOf)) };
    }

    private static OutputState WithoutResults(OutputFolder output)
    {
        if (File.Exists(output.StateFile) && Json.TryLoad<OutputState>(output.StateFile) is null)
        {
            throw new InputException(
                $"{output.StateFile}: is damaged, and there are no results in {output.Database} to recover it from. Restore either, "
                + "or delete the file to make the kept choices afresh, which may not match plans that you have stored.");
        }

        return FromFile(output) ?? new();
    }

    private static Dictionary<string, PublishedStage> Unknown(IEnumerable<string> stages) =>
        stages.Distinct().ToDictionary(stage => stage, _ => new PublishedStage(null, []));

    private static List<string> StagesThatRan(Database database)
    {
        var runs = TableDefinition.Of<PipelineRun>();
        return database.HasTable(runs.Name) && database.ColumnsOf(runs.Name).Contains("stages")
            ? [.. database.Rows<PipelineRun>().SelectMany(run => run.Stages.Split(',')).Distinct()]
            : [];
    }

    /// <summary>The files under OUT that are copies of some stored unit's, so that those no longer made can be removed.</summary>
    private static Dictionary<string, PublishedFile> FilesOfUnits(OutputFolder output)
    {
        var files = new Dictionary<string, PublishedFile>();
        var manifests = Directory.Exists(output.Units) ? Directory.GetFiles(output.Units, UnitStore.ManifestName, SearchOption.AllDirectories) : [];
        foreach (var unit in manifests.Select(manifest => UnitStore.Load(Path.GetDirectoryName(manifest)!)).OfType<UnitResult>())
        {
            foreach (var (name, stamp) in unit.PublishedFiles)
            {
                var path = Path.Combine(output.Root, name);
                if (!files.ContainsKey(name) && stamp.HasContentOf(path))
                {
                    files[name] = new PublishedFile(unit.Manifest.Stage, FileStamp.Of(path, stamp.Hash));
                }
            }
        }

        return files;
    }
}
