using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>The Parquet files that work units wrote for the tables: those of this run's plan, and those last published.</summary>
internal sealed class TableParts(PlanContext plan, OutputState before)
{
    /// <summary>The units that were published, and that this run replaces.</summary>
    private List<UnitResult> Replaced => field ??= LoadReplaced();

    /// <summary>The definition's hash, then each part's.</summary>
    public string ContentOf(TableDefinition table) => TablePublisher.ContentOf(table, plan);

    /// <param name="isWanted">Picks parts by their place. Each that is picked is checked, and may have to be brought back.</param>
    public List<string> Files(TableDefinition table, Func<int, bool>? isWanted = null) =>
        [.. plan.Writers(table).Where((_, place) => isWanted?.Invoke(place) ?? true).Select(unit => unit.File(UnitResult.TablePath(table))!)];

    /// <summary>The files behind a content that was published; null if any is gone or damaged.</summary>
    public List<string>? FilesOf(TableDefinition table, string content)
    {
        var path = UnitResult.TablePath(table);
        string? Find(IEnumerable<UnitResult> units, string hash) =>
            units.FirstOrDefault(unit => unit.Manifest.Files.GetValueOrDefault(path)?.Hash == hash && unit.IsIntact(path))?.File(path);
        var writers = plan.Writers(table);
        var files = content.Split(' ')[1..].Select(hash => Find(writers, hash) ?? Find(Replaced, hash)).ToList();
        return files.Contains(null) ? null : [.. files.OfType<string>()];
    }

    private List<UnitResult> LoadReplaced()
    {
        var present = plan.AllResults.Select(unit => Path.GetFileName(unit.Folder)).ToHashSet();
        var folders =
            from unit in before.Units
            where !present.Contains(unit.Value)
            let names = unit.Key.Split('/', 2)
            select Path.Combine(plan.Output.Units, names[0], Names.ForFile(names[1]), unit.Value);
        return [.. folders.Select(UnitStore.Load).OfType<UnitResult>()];
    }
}
