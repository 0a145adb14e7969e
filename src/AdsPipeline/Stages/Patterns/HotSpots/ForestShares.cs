using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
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
            yield return new WorkUnit(UnitName, unit => Write(unit, forest, grid)).Reads(forest).With("density.cell_m", grid);
        }
    }

    /// <summary>A GeoTIFF, for a unit that declares the forest and the grid.</summary>
    public static string Raster(PlanContext plan) => plan.Result(HotSpotStage.StageName, UnitName).File(FileName)!;

    private static void Write(UnitContext unit, ForestMask forest, Grid grid)
    {
        using var writer = new GeoTiffWriter<float>(unit.File(FileName), grid, null, [new("forest share")]);
        foreach (var strip in grid.All.Strips(4 * writer.TileSize))
        {
            writer.Write(strip, forest.Share(grid.Part(strip), unit.Parallel));
        }

        writer.Complete();
    }
}
