using AdsPipeline.Engine;
using AdsPipeline.Report.Maps;
using AdsPipeline.Stages.Coverage;
using AdsPipeline.Stages.Density;
using AdsPipeline.Stages.HotSpots;
using AdsPipeline.Warehouse;

namespace AdsPipeline.Report;

/// <summary>Draws the map layers year by year, so that a new year redraws no other, then puts the page together.</summary>
internal sealed class ReportStage : Stage
{
    public const string StageName = "report";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName, DensityStage.StageName, HotSpotStage.StageName];

    /// <summary>Every other stage, because the page lists the warnings of all.</summary>
    public override IReadOnlyList<string> Uses =>
        field ??= [.. Discovery.Instances<Stage>().Select(stage => stage.Name).Except([StageName, .. Needs])];

    public override IReadOnlyList<ViewDefinition> Views => AnalystViews.All;

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, plan => [new ReportPage(plan).Unit()]];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan) => [BaseMap.Unit(plan), .. YearMaps.Units(plan), .. RiskMaps.Units(plan)];
}
