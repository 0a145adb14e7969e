using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Report.Changes;
using AdsPipeline.Report.Maps;
using AdsPipeline.Report.Queries;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.SurveyDesign.Coverage;

namespace AdsPipeline.Report;

/// <summary>Makes the page's maps by year and its tables by decade, so that a new year leaves the rest alone, then joins them.</summary>
internal sealed class ReportStage : Stage
{
    public const string StageName = "report";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName, DensityStage.StageName, HotSpotStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(ReportSettings)];

    /// <summary>The page lists the warnings of all.</summary>
    public override bool UsesAll => true;

    public override IReadOnlyList<Type> Tables => [typeof(CommonGround), typeof(CommonGroundDamage)];

    public override IReadOnlyList<ViewDefinition> Views => AnalystViews.All;

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases =>
        [SurveyPair.Units, Plan, PlanDetail, plan => [new ReportPage(plan).Unit()]];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan) =>
    [
        .. DatasetUnits.Of(plan),
        BaseMap.Unit(plan),
        .. DamageMaps.Units(plan),
        .. YearMaps.Units(plan),
        .. RiskMaps.Units(plan),
        .. TableMaps.Units(plan),
    ];

    private static IEnumerable<WorkUnit> PlanDetail(PlanContext plan)
    {
        var units = plan.Results(StageName);
        var dataBytes = units.Sum(unit => unit.Manifest.Files.GetValueOrDefault(Datasets.FileName)?.Bytes ?? 0);
        return DamageMaps.DetailUnits(plan, units, PageMaps.RoomForDamage(units, dataBytes));
    }
}
