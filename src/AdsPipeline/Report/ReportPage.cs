using System.Text.Encodings.Web;
using System.Text.Unicode;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Project;
using AdsPipeline.Report.Answers;
using AdsPipeline.Report.Assets;
using AdsPipeline.Report.Maps;
using AdsPipeline.Report.Queries;
using AdsPipeline.Stages.Preparation.Frame;
using Fluid;

namespace AdsPipeline.Report;

/// <summary>Fills report.liquid. The answers and the provenance are plain HTML; the page's scripts draw the figures from JSON.</summary>
internal sealed class ReportPage(PlanContext plan)
{
    public const string FileName = "report/index.html";

    /// <summary>Each with the datasets of which one must have rows.</summary>
    private static readonly (string Id, string Title, string[] Datasets)[] Sections =
    [
        ("maps", "Maps", ["trend"]), ("damage", "Damage", ["trend"]), ("pattern", "Pattern", ["strips"]),
        ("hotspots", "Hot spots", ["hot"]),
        ("flight", "Next flight", ["flight_errors", "designs"]), ("accuracy", "Accuracy", ["accuracy"]),
        ("followup", "Follow-up", ["pilot", "allocations", "adaptive", "crowns"]),
    ];

    private static readonly Lazy<IFluidTemplate> Template = new(() => new FluidParser().Parse(ReportAssets.Template));

    private readonly StudyFrame frame = plan.Frame();
    private readonly IReadOnlyList<UnitResult> maps = plan.Results(ReportStage.StageName);
    private readonly List<string[]> settings = Provenance.Settings(plan.Config);
    private readonly List<string> warnings = plan.Warnings.ConvertAll(warning => warning.Text);
    private readonly List<SurveyEstimate> estimates = StoredEstimates(plan.Output);

    public WorkUnit Unit()
    {
        var tables = Datasets.TablesIn(plan).Select(table => new UnitInput(
            $"table {table.Name}", TablePublisher.ContentOf(table, plan), plan.Writers(table).Exists(unit => unit.IsStale)));
        return new WorkUnit("page", Write) { IsTrivial = true }
            .Reads([frame, .. maps, .. tables])
            .With("values", settings).With("warnings", warnings).With("estimates", estimates)
            .With("page design", (ReportAssets.Hash, AnalystViews.All, Publisher.Version));
    }

    /// <summary>In JSON a &lt; is always in a string, where its escape means the same. Without one, nothing can end the element.</summary>
    private static string ForScriptElement(string json) => json.Replace("<", "\\u003c");

    /// <summary>From the export that `adspipe estimate` keeps current, because an analyst may have the database locked.</summary>
    private static List<SurveyEstimate> StoredEstimates(OutputFolder output)
    {
        var path = Path.Combine(output.Root, "tables", $"{TableDefinition.Of<SurveyEstimate>().Name}.parquet");
        try
        {
            return Directory.Exists(Path.Combine(output.Root, "surveys")) && File.Exists(path)
                ? ParquetFile.Read<SurveyEstimate>(path)
                : [];
        }
        catch (System.Data.Common.DbException)
        {
            // A damaged export must not stop the run that writes it afresh.
            return [];
        }
    }

    private void Write(UnitContext unit)
    {
        Datasets? data = null;
        Parallel.Invoke(unit.Parallel, () => data = new Datasets(plan), () => _ = Template.Value);
        var context = new TemplateContext(Model(data!), new TemplateOptions { MemberAccessStrategy = new UnsafeMemberAccessStrategy() });
        // Through a string, because Fluid writes to a file asynchronously, and a run on one thread would wait for itself.
        File.WriteAllText(unit.PublishedFile(FileName), Template.Value.Render(context, HtmlEncoder.Create(UnicodeRanges.All)));
    }

    private object Model(Datasets data)
    {
        var (config, report) = (plan.Config, plan.Config.Get<ReportSettings>());
        var (words, trend) = (new Wording(report.Units), data.Rows<DamageTrend>("trend"));
        var spots = maps.Where(map => map.Year is not null).SelectMany(map => map.Get<List<NamedSpot>>(YearMaps.SpotsValue)).ToList();
        var years = trend.Select(row => row.Year).Distinct().ToList();
        var agents =
            config.Agents.Where(agent => agent == config.Agents[0] || trend.Exists(row => row.Agent == agent.Name && row.Features > 0))
            .Select(agent => new { agent.Name, Label = Wording.Label(agent.Name) }).ToList();
        Answer?[] answers =
        [
            new DamageAnswer(words).Of(trend, estimates),
            new HotSpotAnswer(words, config.Find<RegionSettings>() is not null).Of(data, spots),
            FlightAnswer.Of(data),
        ];
        var facts = new
        {
            Years = years,
            Agents = agents,
            Area = new { Name = words.AreaName, words.PerHectare },
            Axis = frame.Facts.Layout?.Bearing == 0 ? "west to east" : "south to north",
            config.Get<SamplingSettings>().TransectCost,
            Spots = spots,
            Estimates = estimates,
        };
        return new
        {
            report.Title,
            Years = years,
            Agents = agents,
            Answers = answers.OfType<Answer>().ToList(),
            Sections = Sections.Where(section => section.Datasets.Any(data.HasRows))
                .Select(section => new { section.Id, section.Title }).ToList(),
            Warnings = warnings,
            Tables = Provenance.Tables(data, settings, config.Seed),
            Crs = $"{frame.Crs}",
            config.Seed,
            Publisher.Version,
            Facts = ForScriptElement(Json.Write(facts)),
            Data = ForScriptElement(data.ToJson()),
            Maps = maps.Select(map => new { map.Name, Json = ForScriptElement(File.ReadAllText(map.File(MapLayer.FileName)!)) }).ToList(),
            ReportAssets.Styles,
            ReportAssets.Scripts,
        };
    }
}
