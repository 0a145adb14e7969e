using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Model.Surfaces;

namespace AdsPipeline.Stages.Patterns.HotSpotTrends;

/// <summary>The regions and the landscape on the grid of a hot-spot test. Thread-safe.</summary>
/// <param name="Pine">Null where the pine share is unknown.</param>
internal sealed record LandscapeGrid(List<RegionCells> Regions, List<ProfileLayer> Layers, CellMask? Pine)
{
    public static LandscapeGrid Of(Grid grid, IEnumerable<Region> regions, LandscapeLayers? landscape)
    {
        var result = new LandscapeGrid([.. regions.Select(region => RegionCells.Of(region, grid))], [], null);
        foreach (var layer in Enum.GetValues<LandscapeLayer>())
        {
            if (landscape?.Raster(layer) is { } path)
            {
                var values = Read(path, grid);
                result.Layers.Add(new(layer, values));
                result = layer == LandscapeLayer.PineShare ? result with { Pine = CellMask.OfPositive(values) } : result;
            }
        }

        return result;
    }

    private static float[] Read(string path, Grid grid)
    {
        using var raster = RasterReader.Open(path);
        return raster.Grid == grid ? raster.Read<float>() : raster.Resample(grid, raster.Crs!, Resampling.Near);
    }
}
