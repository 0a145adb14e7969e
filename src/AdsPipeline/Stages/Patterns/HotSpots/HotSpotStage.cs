using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.Risk;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>Conditional randomization of each year's damage, Nelson and Boots (2007), and a test of each spot as a whole.</summary>
internal sealed class HotSpotStage : Stage
{
    public const string StageName = "hotspots";
    public const int AgentsAtOnce = 2;

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [DensityStage.StageName];

    public override IReadOnlyList<string> Uses => [ForestStage.StageName, RiskStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(HotSpotSettings)];

    public override IReadOnlyList<Type> Tables => [typeof(HotSpotSummary), typeof(HotSpot), typeof(ColdSpot)];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [ForestShares.Plan, Plan];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (config, frame, forest, surfaces) = (plan.Config, plan.Frame(), plan.Forest(), plan.Config.Get<DensitySettings>());
        var (grid, arenas) = (frame.GridOf(surfaces.CellM), new ArenaPool());

        // Years without surveyed areas share one sampling table.
        var wholeForest = new Lazy<Conditioning>(() => Conditioning.OnForest(ForestShares.Raster(plan), null, grid));
        foreach (var survey in plan.Surveys())
        {
            var density = plan.Result(DensityStage.StageName, survey.Year);
            var grids = density.Get<YearGrids>(YearGrids.ValueName);
            var risks = config.Agents.ToDictionary(agent => agent.Name, agent => plan.Risk(agent.Name, survey.Year));
            void Run(UnitContext unit)
            {
                var fallback = new Lazy<Conditioning>(() =>
                    forest is null ? Conditioning.OnArea(frame, survey, grids.Data)
                    : survey.HasSurveyedAreas ? Conditioning.OnForest(ForestShares.Raster(plan), ObservedArea.FlownShares(survey), grid)
                    : wholeForest.Value);
                new YearHotSpots(survey, density, config, frame.Crs, arenas, unit).Write(agent =>
                {
                    var (own, note) = risks[agent.Name] is { } risk ? Conditioning.OnRisk(risk, frame, survey) : default;
                    return (own ?? fallback.Value, note);
                });
            }

            yield return new WorkUnit(survey.Year, Run)
                .Reads([survey, frame, forest, density.Only(YearPatches.Folder), .. risks.Values])
                .With("hotspots", config.Get<HotSpotSettings>()).With("seed", config.Seed).With("agents", config.Agents)
                .With("density", (surfaces.Kernel, surfaces.RadiusM, grids));
        }
    }

    public override MemoryNeed? UnitMemory(PlanContext plan)
    {
        // The risk and its sampling tables, and the spot test's blocks, where two fifths of the ground is forest.
        const double BytesPerCell = 4;
        const double BytesPerFeature = 1500;
        const double WithAnotherAgent = 1.4;

        var settings = plan.Config.Get<HotSpotSettings>();
        var size = SurfaceSize.Of(plan.Frame(), plan.Surveys(), plan.Config.Get<DensitySettings>());
        var comparesAll = settings.ColdSpots || settings.Control == ErrorControl.FamilyWise;
        var tallies = comparesAll ? 3 * 0.4 * size.Cells : 2 * size.ReachedCells;
        var stamps = Math.Min(StampSet.DefaultBudget, size.Features * size.KernelCells);
        var ofAll = (sizeof(float) * (tallies + stamps)) + (BytesPerFeature * size.Features);
        return new((BytesPerCell * size.Cells) + (WithAnotherAgent * ofAll), SurfaceSize.Remedy) { BusyThreads = AgentsAtOnce };
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var all = plan.Results(StageName)[^1].Rows<HotSpotSummary>().First(row => row.Agent == Agent.All.Name);
        return HotSpotSentences.Closing(all);
    }
}

internal static class HotSpotResults
{
    /// <inheritdoc cref="ForestShares.Raster"/>
    public static string ForestShareRaster(this PlanContext plan) => ForestShares.Raster(plan);
}
