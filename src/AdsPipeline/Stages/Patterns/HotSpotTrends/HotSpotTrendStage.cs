using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Patterns.Landscape;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.Patterns.HotSpotTrends;

/// <summary>
/// Hot spots by region, over time and against the landscape. It is apart from `hotspots` so that new regions repeat no
/// randomization.
/// </summary>
internal sealed class HotSpotTrendStage : Stage
{
    public const string StageName = "hotspot_trends";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [HotSpotStage.StageName, TransectsStage.StageName];

    public override IReadOnlyList<string> Uses => [LandscapeStage.StageName];

    public override IReadOnlyList<Type> Tables =>
        [typeof(HotSpotRegion), typeof(HotSpotChange), typeof(HotSpotHistory), typeof(HotSpotProfile)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (years, transects, landscape, frame) = (plan.Results(HotSpotStage.StageName), plan.Transects(), plan.Landscape(), plan.Frame());
        var (agents, usual) =
            (plan.Config.Agents.Select(agent => agent.Name).ToList(), frame.GridOf(plan.Config.Get<DensitySettings>().CellM));
        LandscapeGrid Read(Grid grid) => LandscapeGrid.Of(grid, transects.Rows<Region>(), landscape);
        var onUsualGrid = new Lazy<LandscapeGrid>(() => Read(usual));

        foreach (var survey in plan.Surveys())
        {
            List<UnitResult> latestFirst =
                [plan.Result(HotSpotStage.StageName, survey.Year), .. years.Where(year => year.Year < survey.Year).Reverse()];
            void Run(UnitContext unit) =>
                new YearTrends(
                    latestFirst, grid => grid == usual ? onUsualGrid.Value : Read(grid), grid => ObservedArea.Share(frame, survey, grid))
                    .Write(unit, agents);
            yield return new WorkUnit(survey.Year, Run)
                .Reads([survey, frame, landscape, transects.Only<Region>(), .. latestFirst]).With("agents", agents);
        }
    }
}
