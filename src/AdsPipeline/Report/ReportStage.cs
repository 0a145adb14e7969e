using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Report.Maps;
using AdsPipeline.Report.Queries;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.SurveyDesign.Coverage;

namespace AdsPipeline.Report;

/// <summary>Draws the map layers year by year, so that a new year redraws no other, then puts the page together.</summary>
internal sealed class ReportStage : Stage
{
    public const string StageName = "report";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName, DensityStage.StageName, HotSpotStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(ReportSettings)];

    /// <summary>The page lists the warnings of all.</summary>
    public override bool UsesAll => true;

    public override IReadOnlyList<ViewDefinition> Views => AnalystViews.All;

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, plan => [new ReportPage(plan).Unit()]];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan) => [BaseMap.Unit(plan), .. YearMaps.Units(plan), .. RiskMaps.Units(plan)];
}
