using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// The only step that changes what users see. One transaction replaces the tables of the stages that ran and empties those of stages
/// that have lost their inputs; the results of stages that --stages left out stay as they were.
/// </summary>
internal sealed class Publisher(StageGraph graph, RunRequest request, PlanContext plan, OutputState state)
{
    private readonly bool force = request.Force.Contains(StageGraph.Publish);
    private readonly List<Stage> replaced =
        [.. graph.All.Where(stage => plan.Ran(stage.Name) || graph.MissingInput(stage, request.Config) is not null)];
    private readonly Georeference? crs = graph.All.Where(stage => plan.Ran(stage.Name))
        .Select(stage => stage.Georeference(plan)).FirstOrDefault(found => found is not null);

    public static string Version => typeof(Publisher).Assembly.GetName().Version!.ToString(3);

    private IEnumerable<(Stage Stage, TableDefinition Table)> StageTables =>
        replaced.SelectMany(stage => stage.Tables.Select(row => (stage, Table: TableDefinition.Of(row))))
            .Where(entry => !entry.Table.Accumulates);

    /// <summary>Every table of the database: the stages' and the engine's own.</summary>
    public static List<TableDefinition> AllTables(StageGraph graph) =>
    [
        .. graph.Tables,
        TableDefinition.Of<MetadataRow>(),
        TableDefinition.Of<PipelineRun>(),
        TableDefinition.Of<PipelineStageRun>(),
        TableDefinition.Of<PipelineTable>(),
        TableDefinition.Of<PipelineWarning>(),
        TableDefinition.Of<WorkerRun>(),
    ];

    /// <summary>Returns the run's number.</summary>
    public int Publish(DateTimeOffset startedAt, IReadOnlyList<StageOutcome> outcomes, TimeProvider clock, CancellationToken cancellation)
    {
        var files = new FilePublisher(request.Output, state, force);
        PrepareFiles(files, cancellation);
        // Kept choices are saved first: the database must never hold results that a later run would not repeat.
        state = state with { Kept = plan.Kept.ToDictionary() };
        Json.Save(request.Output.StateFile, state);

        var runId = 0;
        using (var database = WarehouseFile.OpenForWriting(request.Output.Database, request.LockWait, cancellation))
        {
            database.Execute($"SET threads = {request.Threads}");
            database.InTransaction(() =>
            {
                runId = ReplaceTables(database);
                RecordRun(database, runId, startedAt, clock.GetUtcNow(), outcomes);
                ExportOtherTables(database, files);
                cancellation.ThrowIfCancellationRequested();
            });
        }

        var stages = replaced.Select(stage => stage.Name).ToHashSet();
        var units = state.Units.Where(unit => !stages.Contains(unit.Key.Split('/')[0]))
            .Concat(plan.AllResults.Select(
                unit => KeyValuePair.Create($"{unit.Manifest.Stage}/{unit.Name}", Path.GetFileName(unit.Folder))));
        Json.Save(request.Output.StateFile, state with { Units = units.ToDictionary(), Files = files.Commit(stages) });
        return runId;
    }

    private static string ExportName(TableDefinition table) => $"tables/{table.Name}.parquet";

    private void PrepareFiles(FilePublisher files, CancellationToken cancellation)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = request.Threads, CancellationToken = cancellation };
        List<Action> work =
        [
            .. StageTables.Select(entry => (Action)(() => Export(entry.Stage, entry.Table, files))),
            .. plan.AllResults.Select(unit => (Action)(() => CopyFiles(unit, files))),
        ];
        Parallel.Invoke(parallel, [.. work]);
    }

    private void Export(Stage stage, TableDefinition table, FilePublisher files) =>
        files.Prepare(ExportName(table), stage.Name, ContentHash.OfParts([TablePublisher.ContentOf(table, plan), crs?.Wkt ?? ""]), path =>
        {
            using var memory = Database.InMemory();
            ParquetFile.Export(memory, table, table.SelectFrom(plan.Parts(table)), path, crs);
        });

    private static void CopyFiles(UnitResult unit, FilePublisher files)
    {
        const string Prefix = UnitResult.PublishedPrefix;
        foreach (var (name, stamp) in unit.Manifest.Files.Where(file => file.Key.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            files.Prepare(name[Prefix.Length..], unit.Manifest.Stage, stamp.Hash, path => File.Copy(unit.File(name)!, path));
        }
    }

    private int ReplaceTables(Database database)
    {
        var tables = new TablePublisher(database, request.Output.Database, force);
        var toReplace = StageTables.Select(entry => entry.Table).ToList();
        foreach (var table in AllTables(graph).Except(toReplace))
        {
            tables.Ensure(table);
        }

        var runId = (int)database.Scalar("SELECT coalesce(max(run_id), 0) + 1 FROM pipeline_run")!;
        foreach (var stage in replaced.Where(stage => plan.Ran(stage.Name)))
        {
            stage.BeforePublish(database, plan, runId);
        }

        toReplace.ForEach(table => tables.Replace(table, plan));
        foreach (var view in graph.All.SelectMany(stage => stage.Views))
        {
            tables.Replace(view);
        }

        tables.Finish();
        return runId;
    }

    private void RecordRun(Database database, int runId, DateTimeOffset startedAt, DateTimeOffset now, IReadOnlyList<StageOutcome> outcomes)
    {
        database.Append([new PipelineRun(
            runId, startedAt.UtcDateTime, now.UtcDateTime, Version, graph.GdalVersion(),
            $"{database.Scalar("SELECT version()")}", WarehouseFile.FormatVersion,
            request.Config.ToJson(), request.Config.Seed, string.Join(',', plan.Stages),
            outcomes.Sum(stage => stage.UnitsRun), outcomes.Sum(stage => stage.UnitsReused))]);
        database.Append(outcomes.Select(
            stage => new PipelineStageRun(runId, stage.Stage, stage.UnitsRun, stage.UnitsReused, stage.Seconds, stage.PeakMemoryMb)));

        database.Execute(
            $"DELETE FROM pipeline_warning WHERE stage IN ({string.Join(", ", replaced.Select(stage => Sql.Text(stage.Name)))})");
        database.Append(plan.AllResults.SelectMany(
            unit => unit.Manifest.Warnings.Select(text => new PipelineWarning(unit.Manifest.Stage, unit.Name, unit.Year, text))));

        MetadataRow[] facts =
        [
            new(WarehouseFile.FormatVersionKey, $"{WarehouseFile.FormatVersion}"),
            .. crs is null ? [] : new MetadataRow[] { new("crs_name", crs.Name), new("crs_code", crs.Code), new("crs_wkt", crs.Wkt) },
        ];
        database.Execute($"DELETE FROM pipeline_metadata WHERE key IN ({string.Join(", ", facts.Select(fact => Sql.Text(fact.Key)))})");
        database.Append(facts);
    }

    /// <summary>Logs and the like, whose rows exist only in the database.</summary>
    private void ExportOtherTables(Database database, FilePublisher files)
    {
        var ofStages = graph.All.SelectMany(stage => stage.Tables).Select(TableDefinition.Of).Where(table => !table.Accumulates);
        foreach (var table in AllTables(graph).Except(ofStages))
        {
            files.Prepare(ExportName(table), StageGraph.Publish, $"{Guid.NewGuid():N}",
                path => ParquetFile.Export(database, table, $"FROM {Sql.Name(table.Name)}", path, crs));
        }
    }
}
