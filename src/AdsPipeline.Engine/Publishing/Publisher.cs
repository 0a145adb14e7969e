using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// The last step of a run. Afterwards OUT shows the results of the plan and no others, apart from those that
/// <see cref="Succession"/> keeps: any other stage's tables are empty and its files gone.
/// </summary>
internal sealed class Publisher(RunRequest request, PlanContext plan, OutputState state)
{
    private static readonly TableDefinition[] EngineTables =
    [
        TableDefinition.Of<MetadataRow>(),
        TableDefinition.Of<PipelineRun>(),
        TableDefinition.Of<PipelineStageRun>(),
        TableDefinition.Of<PipelineState>(),
        TableDefinition.Of<PipelineTable>(),
        TableDefinition.Of<PipelineWarning>(),
        TableDefinition.Of<WorkerRun>(),
    ];

    private readonly StageGraph graph = plan.Graph;
    private readonly bool force = request.Force.Contains(StageGraph.Publish);
    private readonly List<string> notices = [];

    public static string Version => typeof(Publisher).Assembly.GetName().Version!.ToString(3);

    public Succession Succession { get; } = new(plan, state);

    /// <summary>Sentences for the user, once it has published.</summary>
    public IEnumerable<string> Notices => Succession.Notices.Concat(notices);

    private IEnumerable<Stage> Present => graph.All.Where(stage => plan.Ran(stage.Name));

    /// <summary>Every table of the database: the stages' and the engine's own.</summary>
    public static List<TableDefinition> AllTables(StageGraph graph) => [.. graph.Tables, .. EngineTables];

    /// <summary>Returns the run's number.</summary>
    public int Publish(DateTimeOffset startedAt, IReadOnlyList<StageOutcome> outcomes, TimeProvider clock, CancellationToken cancellation)
    {
        var crs = Present.Select(stage => stage.Georeference(plan)).FirstOrDefault(found => found is not null);
        using var change = new OutputChange(request.Output, request.LockWait, cancellation) { Crs = crs };
        var filePublisher = new FilePublisher(change, plan, state, force);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = request.Threads, CancellationToken = cancellation };
        var drafting = new Task<Dictionary<string, PublishedFile>>(() => filePublisher.Prepare(Succession.Kept, parallel));
        if (request.Threads > 1)
        {
            drafting.Start(TaskScheduler.Default);
        }
        else
        {
            drafting.RunSynchronously(TaskScheduler.Default);
        }

        int runId;
        try
        {
            runId = WriteTables(change);
        }
        finally
        {
            // No draft may be written after the change has been undone.
            Task.WaitAny([drafting], CancellationToken.None);
        }

        var files = drafting.GetAwaiter().GetResult();
        RecordRun(change.Database, runId, startedAt, clock.GetUtcNow(), outcomes);
        ReplaceMetadata(change);
        ReplaceWarnings(change, [.. filePublisher.Notices, .. change.Tables.Notices]);
        PublishedState.Save(change, request.Output, Succession.After(runId, files));
        change.Commit(hasCheckedAll: true);
        notices.AddRange([.. filePublisher.Notices, .. change.Tables.Notices]);
        foreach (var unit in plan.AllResults)
        {
            SpareFiles.Delete(unit);
        }

        return runId;
    }

    /// <summary>Returns the run's number.</summary>
    private int WriteTables(OutputChange change)
    {
        change.Database.Execute($"SET threads = {request.Threads}");
        foreach (var table in graph.Tables.Where(table => table.Accumulates).Concat(EngineTables))
        {
            change.Maintain(table);
        }

        var runId = (int)change.Database.Scalar("SELECT coalesce(max(run_id), 0) + 1 FROM pipeline_run")!;
        AddToLogs(change, runId);
        ReplaceTables(change.Tables);
        return runId;
    }

    private void AddToLogs(OutputChange change, int runId)
    {
        var withdrawn = new WithdrawnRows(change, plan);
        foreach (var stage in graph.All)
        {
            if (plan.Ran(stage.Name))
            {
                withdrawn.WhileRestored(stage, () => stage.BeforePublish(change.Database, plan, runId));
            }
            else
            {
                withdrawn.PutBy(stage);
            }
        }
    }

    private void ReplaceTables(TablePublisher tables)
    {
        tables.Force = force;
        var parts = new TableParts(plan, state);
        foreach (var table in graph.Tables.Where(table => !table.Accumulates))
        {
            tables.Replace(table, parts);
        }

        var kept = Succession.Kept.SelectMany(stage => state.Stages[stage].Tables);
        foreach (var name in tables.Filled.Except(graph.Tables.Select(table => table.Name)).Except(kept))
        {
            tables.Empty(name);
        }

        foreach (var view in graph.All.SelectMany(stage => stage.Views))
        {
            tables.Replace(view);
        }
    }

    private void RecordRun(Database database, int runId, DateTimeOffset startedAt, DateTimeOffset now, IReadOnlyList<StageOutcome> outcomes)
    {
        var run = new PipelineRun(
            runId, startedAt.UtcDateTime, now.UtcDateTime, Version, graph.GdalVersion(),
            $"{database.Scalar("SELECT version()")}", WarehouseFile.FormatVersion,
            request.Config.ToJson(), request.Config.Seed, string.Join(',', plan.Stages), UnitsRun: 0, UnitsReused: 0);
        RunLog.Add(database, run, outcomes);
    }

    private static void ReplaceMetadata(OutputChange change)
    {
        string[] ourKeys = [WarehouseFile.FormatVersionKey, "crs_name", "crs_code", "crs_wkt"];
        var facts = change.Database.Rows<MetadataRow>().FindAll(fact => !ourKeys.Contains(fact.Key));
        facts.Add(new(WarehouseFile.FormatVersionKey, $"{WarehouseFile.FormatVersion}"));
        if (change.Crs is { } crs)
        {
            facts.AddRange(new MetadataRow("crs_name", crs.Name), new("crs_code", crs.Code), new("crs_wkt", crs.Wkt));
        }

        change.Replace(facts);
    }

    /// <summary>The notice of a withdrawal stays until its stage has results again.</summary>
    private void ReplaceWarnings(OutputChange change, List<string> ofPublishing)
    {
        const string Withdrawn = "withdrawn";
        bool Stays(PipelineWarning warning) =>
            Succession.Kept.Contains(warning.Stage) || (warning.Unit == Withdrawn && !plan.Ran(warning.Stage));
        var ofUnits =
            from unit in plan.AllResults
            from text in unit.Manifest.Warnings
            select new PipelineWarning(unit.Manifest.Stage, unit.Name, unit.Year, text);
        var ofWithdrawals = Succession.Outdated.Concat(Succession.Dropped)
            .Select(stage => new PipelineWarning(stage, Withdrawn, null, Succession.Notice([stage])));
        change.Replace<PipelineWarning>(
        [
            .. ofUnits,
            .. change.Database.Rows<PipelineWarning>().Where(Stays),
            .. ofWithdrawals,
            .. ofPublishing.Select(text => new PipelineWarning(StageGraph.Publish, StageGraph.Publish, null, text)),
        ]);
    }
}
