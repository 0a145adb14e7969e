using System.Collections.Concurrent;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>Drafts the exports, rasters and report that have changed, and lists for removal those that no longer belong.</summary>
internal sealed class FilePublisher(OutputChange change, PlanContext plan, OutputState state, bool force)
{
    private readonly ConcurrentDictionary<string, PublishedFile> wanted = [];
    private readonly List<string> notices = [];

    /// <summary>Sentences for the user.</summary>
    public IReadOnlyList<string> Notices => notices;

    private OutputFolder Output => plan.Output;

    /// <param name="keptStages">Stages that are not in the pipeline, and whose files stay.</param>
    /// <returns>All the files that are published once the change commits.</returns>
    public Dictionary<string, PublishedFile> Prepare(IReadOnlySet<string> keptStages, ParallelOptions parallel)
    {
        var exports =
            from stage in plan.Graph.All
            from table in stage.Tables.Select(TableDefinition.Of)
            where !table.Accumulates && IsExported(stage, table)
            select (Action)(() => Export(stage, table));
        var links = plan.AllResults.Select(unit => (Action)(() => LinkFiles(unit)));
        Parallel.Invoke(parallel, [.. exports, .. links]);

        foreach (var (name, file) in state.Files.Where(file => !wanted.ContainsKey(file.Key)))
        {
            if (keptStages.Contains(file.Stage))
            {
                wanted[name] = file;
            }
            else if (file.Stage != StageGraph.Publish)
            {
                Remove(name, file.Stamp);
            }
        }

        return wanted.OrderBy(file => file.Key, StringComparer.Ordinal).ToDictionary();
    }

    /// <summary>A withdrawn table's export is emptied with it. A stage that has never run has none.</summary>
    private bool IsExported(Stage stage, TableDefinition table) =>
        plan.Ran(stage.Name)
        || plan.Graph.MissingInput(stage, plan.Config) is not null
        || File.Exists(Path.Combine(Output.Root, OutputChange.ExportName(table.Name)));

    private void Export(Stage stage, TableDefinition table)
    {
        var writer = CodeIdentity.Of(typeof(ParquetFile).Assembly);
        var content = ContentHash.OfParts([TablePublisher.ContentOf(table, plan), table.HasGeometry ? change.Crs?.Wkt ?? "" : "", writer]);
        var name = OutputChange.ExportName(table.Name);
        Draft(name, stage.Name, content, force, path =>
            ParquetFile.Export(table, plan.Writers(table).ConvertAll(unit => unit.Part(table)), path, change.Crs));
    }

    /// <summary>
    /// A published file and its unit's are one file with two names. Editing it makes the unit a damaged one, which is computed again.
    /// </summary>
    private void LinkFiles(UnitResult unit)
    {
        foreach (var (name, stamp) in unit.PublishedFiles)
        {
            Draft(name, unit.Manifest.Stage, stamp.Hash, force || unit.IsFresh, path => HardLink.CreateOrCopy(unit.PublishedFile(name)!, path));
        }
    }

    private void Draft(string name, string stage, string content, bool evenIfCurrent, Action<string> write)
    {
        var claim = new PublishedFile(stage, new FileStamp(content, 0, 0));
        if (!wanted.TryAdd(name, claim))
        {
            throw new InputException($"{name} is written twice, by {wanted[name].Stage} and by {stage}. Give each file a name of its own.");
        }

        var old = state.Files.GetValueOrDefault(name)?.Stamp;
        var isCurrent = !evenIfCurrent && old?.Hash == content && old.LooksLike(Path.Combine(Output.Root, name));
        wanted[name] = claim with { Stamp = isCurrent ? old! : FileStamp.Of(change.Write(name, write), content) };
    }

    private void Remove(string name, FileStamp stamp)
    {
        var path = Path.Combine(Output.Root, name);
        var isExport = name == OutputChange.ExportName(Path.GetFileNameWithoutExtension(name));
        if (isExport || stamp.LooksLike(path) || stamp.HasContentOf(path))
        {
            change.Remove(name);
        }
        else if (File.Exists(path))
        {
            notices.Add($"{name} is no longer among the results. It was left in place, because it has been edited; move or delete it.");
        }
    }
}
