using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Preparation.Frame;

namespace AdsPipeline.Stages.Patterns.Landscape;

/// <summary>Puts the stand inventory and the terrain on the analysis grid, for the risk model and the hot spots' profiles.</summary>
internal sealed class LandscapeStage : Stage
{
    public const string StageName = "landscape", StandsUnit = "stands", TerrainUnit = "terrain";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [FrameStage.StageName];

    public override string? MissingInput(PipelineConfig config) =>
        config.Get<RiskSettings>() is { Stands: null, Elevation: null } ? "pipeline.yaml has neither risk.stands nor risk.elevation" : null;

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, frame) = (plan.Config.Get<RiskSettings>(), plan.Frame());
        var grid = frame.GridOf(plan.Config.Get<DensitySettings>().CellM);
        if (settings.Stands is { } stands)
        {
            var polygons = plan.File(stands);
            var rasters = stands.Rasters.ToDictionary(raster => raster.Key, raster => plan.File(raster.Value));
            yield return new WorkUnit(StandsUnit, unit => new StandRasterization(stands, polygons, rasters, grid, frame.Crs, unit).Write())
                .Reads([frame, polygons, .. rasters.Values]).With("grid", grid).With("risk.stands", stands with { Year = null });
        }

        if (plan.File(settings.Elevation) is { } elevation)
        {
            yield return new WorkUnit(TerrainUnit, unit => Terrain.Write(unit, elevation, grid, frame.Crs))
                .Reads(frame, elevation).With("grid", grid).With("risk.elevation", settings.Elevation);
        }
    }
}

internal static class LandscapeResults
{
    /// <summary>Null without stands or elevation. A stage that asks lists `landscape` in its Uses.</summary>
    public static LandscapeLayers? Landscape(this PlanContext plan) =>
        plan.Ran(LandscapeStage.StageName) ? new(plan.Results(LandscapeStage.StageName)) : null;
}
