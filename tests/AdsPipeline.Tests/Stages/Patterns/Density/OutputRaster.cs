using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Patterns.Density;

/// <summary>One band of a published raster.</summary>
internal sealed record OutputRaster(Grid Grid, float[] Values, int Bands)
{
    /// <summary>The value at a place, in metres from the test project's corner.</summary>
    public float this[double x, double y] => At(TestProject.West + x, TestProject.South + y);

    public static OutputRaster Read(Results results, string name, int band = 1)
    {
        using var raster = RasterReader.Open(results[$"rasters/{name}.tif"]);
        return new(raster.Grid, raster.Read<float>(band), raster.Bands);
    }

    public float At(double x, double y) => Values[Grid.All.IndexOf(Grid.ColumnOf(x), Grid.RowOf(y))];

    public double Total() => Values.Sum(value => (double)value) * Grid.CellHectares;
}
