using System.Text.Json;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>The frame, the years and the settings of a project's latest run, read from its database.</summary>
internal sealed class PublishedProject
{
    private readonly OutputFolder output;
    private readonly JsonElement settings;
    private readonly SamplingFrame frame;
    private readonly List<PublishedYear> years;
    private readonly List<AuxiliaryYear> auxiliary;

    public PublishedProject(OutputFolder output, TimeSpan? wait, CancellationToken cancellation)
    {
        this.output = output;
        using var database = WarehouseFile.OpenForReading(output.Database, wait, cancellation);
        var damage = Damage(database);
        if (damage.Count == 0)
        {
            throw new InputException(
                $"{output.Database}: has no damage on transects yet. Run `adspipe run` first, or give a table with --table.");
        }

        frame = SamplingFrame.Of(database.Rows<Transect>(), WarehouseFile.Metadata(database, "crs_wkt"));
        years =
        [
            .. damage.GroupBy(row => row.Year).OrderBy(year => year.Key)
                .Select(year => new PublishedYear(year.Key, [.. year], TransectCoverage.Read(database, year.Key, frame.Ids))),
        ];
        auxiliary = AuxiliaryYear.Of(database.RowsIfAny<TransectAuxiliary>("ORDER BY year, transect_id"), frame);
        var ends = database.RowsIfAny<TransectEnds>("ORDER BY transect_id");
        if (ends.Select(row => row.TransectId).SequenceEqual(frame.Ids))
        {
            Ends = new TrimEvidence(ends, database.RowsIfAny<DamageBeyondEnds>("ORDER BY year, rowid"));
        }

        settings = Json.Read<JsonElement>((string)database.Scalar(
            "SELECT settings FROM pipeline_run WHERE list_contains(string_split(stages, ','), ?) ORDER BY run_id DESC",
            TransectsStage.StageName)!);
    }

    /// <summary>Null if the results do not say where the forest ends.</summary>
    public TrimEvidence? Ends { get; }

    public int LatestYear => years[^1].Year;

    public long Seed => Setting<long>("seed");

    public SamplingSettings Sampling => Setting<SamplingSettings>("sampling") ?? new();

    public PlanSettings Plan => Setting<PlanSettings>("plan") ?? new();

    /// <param name="configFolder">That of pipeline.yaml; by default the one that holds the results.</param>
    public PlanningData Data(SamplingSettings sampling, string? configFolder = null)
    {
        var plans = PlanFolder.PlannedWeights(output);
        var measure = sampling.Measure ?? DamageMeasures.Default(years.Select(year => DamageMeasures.IsCounted(year.Rows)));
        var censuses =
            from year in years
            where SampleEvidence.Of(year.Year, sampling, plans).Classify(year.Rows, year.FlownShares, frame).Kind != SurveyKind.Sample
            select YearSeries.Of(year.Rows, measure, year.FlownShares, frame.Sizes);
        var rules = Setting<Dictionary<string, AgentRule>>("agents") ?? [];
        return new PlanningData(
            frame,
            [.. years[^1].Rows.Select(row => row.Agent).Distinct()],
            [.. censuses],
            [Agent.All, .. rules.Select(rule => new Agent(rule.Key, rule.Value))])
        {
            Measure = measure,
            Auxiliary = auxiliary,
            Codes = ProjectCodes.Of(Setting<CodeSettings>("codes"), configFolder ?? Path.GetFullPath("..", output.Root)),
        };
    }

    /// <summary>In results of format 1, which have no severity, all damage is unrated.</summary>
    private static List<TransectDamage> Damage(Database database)
    {
        var table = TableDefinition.Of<TransectDamage>().Name;
        if (!database.HasTable(table))
        {
            return [];
        }

        return database.Query($"FROM {table} LIMIT 0").Columns.Contains("affected_ha")
            ? database.Rows<TransectDamage>("ORDER BY year, rowid")
            : database.Select<TransectDamage>(
                $"SELECT *, 0::DOUBLE AS affected_ha, footprint_ha AS unrated_ha FROM {table} ORDER BY year, rowid");
    }

    private T? Setting<T>(string key) => settings.TryGetProperty(key, out var value) ? value.Deserialize<T>(Json.Options) : default;

    private sealed record PublishedYear(int Year, List<TransectDamage> Rows, double[]? FlownShares);
}
