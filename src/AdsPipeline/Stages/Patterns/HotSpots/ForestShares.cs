using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>The forest share of each cell of the density grid. It is stored, so that a new year need not read the whole mask.</summary>
internal static class ForestShares
{
    private const string UnitName = "forest shares", FileName = "shares.tif";

    public static IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        if (plan.Forest() is { } forest)
        {
            var grid = plan.Frame().GridOf(plan.Config.Get<DensitySettings>().CellM);
            void Write(UnitContext unit) =>
                GeoTiff.Write<float>(unit.File(FileName), grid, null, new("forest share"), forest.Share(grid, unit.Parallel));
            yield return new WorkUnit(UnitName, Write).Reads(forest).With("density.cell_m", grid);
        }
    }

    /// <summary>For a unit that declares the forest and the grid. The array is shared: do not change it.</summary>
    public static float[] Read(PlanContext plan) => plan.Shared(UnitName, () =>
    {
        using var raster = RasterReader.Open(plan.Result(HotSpotStage.StageName, UnitName).File(FileName)!);
        return raster.Read<float>();
    });
}
