using System.Text.Encodings.Web;
using System.Text.Unicode;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Report.Answers;
using AdsPipeline.Report.Assets;
using AdsPipeline.Report.Maps;
using AdsPipeline.Report.Queries;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Statistics.HotSpots.MapWide;
using Fluid;

namespace AdsPipeline.Report;

/// <summary>Fills report.liquid. The answers and the provenance are plain HTML; the page's scripts draw the figures from JSON.</summary>
internal sealed class ReportPage(PlanContext plan)
{
    public const string FileName = "report/index.html";

    private static readonly Lazy<IFluidTemplate> Template =
        new(() => new FluidParser(new FluidParserOptions { AllowFunctions = true }).Parse(ReportAssets.Template));

    private readonly StudyFrame frame = plan.Frame();
    private readonly IReadOnlyList<UnitResult> parts = plan.Results(ReportStage.StageName);
    private readonly List<string[]> settings = Provenance.Settings(plan.Config);
    private readonly List<string> warnings = plan.Warnings.ConvertAll(warning => warning.Text);
    private readonly List<SampleEstimate> estimates = SampleEstimate.StoredIn(plan.Output);
    private readonly Wording words = new(plan.Config.Get<ReportSettings>().Units);

    /// <summary>What a flown share is a share of.</summary>
    private readonly string ground =
        plan.Forest() is not null ? "the forest"
        : plan.Frame().StudyArea is not null ? "the study area"
        : "the frame";

    public WorkUnit Unit() => new WorkUnit("page", Write) { IsTrivial = true }
        .Reads([frame, .. parts])
        .With("report", plan.Config.Get<ReportSettings>())
        .With("values", settings)
        .With("warnings", warnings)
        .With("estimates", estimates)
        .With("version", Publisher.Version);

    private void Write(UnitContext unit)
    {
        var data = new Datasets(parts);
        var trend = data.Rows<DamageTrend>("trend");
        var years = trend.Select(row => row.Year).Distinct().ToList();
        var agents = plan.Config.Agents
            .Where(agent => agent == plan.Config.Agents[0] || trend.Exists(row => row.Agent == agent.Name && row.Features > 0))
            .Select(agent => new PageAgent(agent.Name, Wording.Label(agent.Name)))
            .ToList();
        var spots = YearValues<List<NamedSpot>>(YearMaps.SpotsValue).Values.SelectMany(some => some).ToList();

        object? model = null;
        Parallel.Invoke(unit.Parallel, () => model = Model(data, years, agents, spots), () => _ = Template.Value);
        var context = new TemplateContext(model!, new TemplateOptions { MemberAccessStrategy = new UnsafeMemberAccessStrategy() });

        // Through a string, because Fluid writes to a file asynchronously, and a run on one thread would wait for itself.
        var html = Template.Value.Render(context, HtmlEncoder.Create(UnicodeRanges.All));
        var facts = ScriptJson.Write(Facts(years, agents, spots));
        PageFile.Write(unit.PublishedFile(FileName), html, facts, data, PageMaps.Of(parts, years[^1], facts.Length + data.Bytes));
    }

    /// <summary>What the template shows.</summary>
    private object Model(Datasets data, List<int> years, List<PageAgent> agents, List<NamedSpot> spots)
    {
        var report = plan.Config.Get<ReportSettings>();
        var hotSpots = new HotSpotAnswer(words);
        var flownHa = YearValues<double?>(YearMaps.FlownValue).GetValueOrDefault(years[^1]);
        var damage = new DamageAnswer(words, data, ground, data.Rows<ZoneLayer>("zone_layers").FirstOrDefault()?.Name);
        Answer?[] opening = [damage.Of(estimates, flownHa), hotSpots.Core(data), FlightAnswer.Of(data)];
        Answer?[] onHotSpots = [hotSpots.Clustering(data, spots), hotSpots.Trend(data)];
        return new
        {
            report.Title,
            Years = years,
            Agents = agents,
            Answers = opening.OfType<Answer>().ToList(),
            HotSpotAnswers = onHotSpots.OfType<Answer>().ToList(),
            Findings = PageSection.Findings(data.HasRows("zones")).Where(section => section.Datasets.Any(data.HasRows)).ToList(),
            Methods = PageSection.Methods.Where(section => section.Datasets.Any(data.HasRows)).ToList(),
            Warnings = warnings,
            Tables = Provenance.Tables(data, settings, plan.Config.Seed, ground),
            Crs = $"{frame.Crs}",
            plan.Config.Seed,
            Publisher.Version,
            TileServer = report.BaseMap?.Origin,
            ReportAssets.Styles,
            Licences = ReportAssets.Read("report-licences.txt"),
        };
    }

    /// <summary>What the scripts need beside the tables. Web/page.d.ts declares it.</summary>
    private object Facts(List<int> years, List<PageAgent> agents, List<NamedSpot> spots) => new
    {
        Years = years,
        Agents = agents,
        Area = new { Name = words.AreaName, words.PerHectare },
        Axis = frame.Facts.Layout?.Bearing == 0 ? "west to east" : "south to north",
        Ground = ground,
        plan.Config.Get<SamplingSettings>().TransectCost,
        Spots = spots,
        SpotTest.LeastRandomizations,
        Estimates = estimates,
        HasFlownAreas = parts.Any(part => part.Manifest.Values.ContainsKey(YearMaps.FlownValue)),
        plan.Config.Get<ReportSettings>().BaseMap,
    };

    private Dictionary<int, T> YearValues<T>(string name) =>
        parts.Where(part => part.Manifest.Values.ContainsKey(name)).ToDictionary(part => part.Year!.Value, part => part.Get<T>(name));

    private sealed record ZoneLayer(string Name);

    private sealed record PageAgent(string Name, string Label);
}
