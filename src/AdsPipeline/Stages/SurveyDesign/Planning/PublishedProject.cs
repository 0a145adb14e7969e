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
    private readonly List<YearSeries> years;

    public PublishedProject(OutputFolder output, TimeSpan? wait, CancellationToken cancellation)
    {
        this.output = output;
        using var database = WarehouseFile.OpenForReading(output.Database, wait, cancellation);
        var damage = database.HasTable(TableDefinition.Of<TransectDamage>().Name) ? database.Rows<TransectDamage>("ORDER BY rowid") : [];
        if (damage.Count == 0)
        {
            throw new InputException(
                $"{output.Database}: has no damage on transects yet. Run `adspipe run` first, or give a table with --table.");
        }

        years = [.. damage.GroupBy(row => row.Year).OrderBy(year => year.Key).Select(year => YearSeries.Of([.. year]))];
        frame = SamplingFrame.Of(database.Rows<Transect>(), WarehouseFile.Metadata(database, "crs_wkt"));
        settings = Json.Read<JsonElement>((string)database.Scalar(
            "SELECT settings FROM pipeline_run WHERE list_contains(string_split(stages, ','), ?) ORDER BY run_id DESC",
            TransectsStage.StageName)!);
    }

    public int LatestYear => years[^1].Year;

    public long Seed => Setting<long>("seed");

    public SamplingSettings Sampling => Setting<SamplingSettings>("sampling") ?? new();

    public PlanSettings Plan => Setting<PlanSettings>("plan") ?? new();

    public PlanningData Data(SamplingSettings sampling)
    {
        var plans = PlanFolder.PlannedWeights(output);
        var censuses = years.Select(year => SampleEvidence.Of(year.Year, sampling, plans).Apply(year, frame.Ids))
            .Where(year => year.IsHistory());
        var rules = Setting<Dictionary<string, AgentRule>>("agents") ?? [];
        return new PlanningData(
            frame, [.. years[^1].Damage.Keys], [.. censuses], [Agent.All, .. rules.Select(rule => new Agent(rule.Key, rule.Value))]);
    }

    private T? Setting<T>(string key) => settings.TryGetProperty(key, out var value) ? value.Deserialize<T>(Json.Options) : default;
}
