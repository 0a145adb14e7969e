using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.Preparation.Zones;
using AdsPipeline.Stages.SurveyDesign.Coverage;

namespace AdsPipeline.Stages.Preparation.Summary;

/// <summary>Writes the office's summary of a year beside the survey before it.</summary>
internal sealed class SummaryStage : Stage
{
    public const string StageName = "summary";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName];

    public override IReadOnlyList<string> Uses => [ZonesStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(SummarySettings)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var settings = plan.Config.Get<SummarySettings>();
        var surveys = plan.Surveys();
        var layers = plan.Writers(TableDefinition.Of<Zone>());
        foreach (var survey in Chosen(plan, settings))
        {
            var now = InputsOf(plan, survey);
            var before = surveys.LastOrDefault(other => other.Year < survey.Year) is { } earlier ? InputsOf(plan, earlier) : null;
            void Work(UnitContext unit)
            {
                var summary = new YearSummary(now, before, [.. layers.SelectMany(layer => layer.Rows<Zone>())]);
                new SummaryFiles(summary, settings.Unit).Write(unit);
            }

            yield return new WorkUnit(survey.Year, Work)
                .Reads(now.All).Reads(before?.All ?? []).Reads(layers).With("summary.unit", settings.Unit);
        }
    }

    private static IEnumerable<SurveyYear> Chosen(PlanContext plan, SummarySettings settings) => settings.Years.Count == 0
        ? plan.Surveys().TakeLast(1)
        : settings.Years.Distinct().Order().Select(year => plan.ChooseSurvey(year, "summary.years"));

    private static SummaryInputs InputsOf(PlanContext plan, SurveyYear survey) => new(
        survey,
        plan.Result(TransectsStage.StageName, survey.Year),
        plan.Result(CoverageStage.StageName, survey.Year),
        plan.ZoneYear(survey.Year));
}

/// <summary>The results of one year that a summary is made from.</summary>
internal sealed record SummaryInputs(SurveyYear Survey, UnitResult Overlay, UnitResult Coverage, UnitResult? Zones)
{
    public int Year => Survey.Year;

    public IEnumerable<IUnitInput?> All => [Survey, Overlay.Only("tables/"), Coverage.Only<SurveyCoverage>(), Zones];

    public bool IsSample => Coverage.Rows<SurveyCoverage>()[0].Kind == SurveyKind.Sample;
}
