using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Landscape;

/// <summary>A user's raster, seen on the project's grids. It belongs to one thread.</summary>
internal sealed class RasterSource : IDisposable
{
    private readonly OpenSource source;
    private readonly RasterReader? raster;
    private readonly Crs from, to;

    public RasterSource(UnitContext unit, SourceFile file, Crs crs)
    {
        source = unit.Open(file);
        try
        {
            var part = source.Raster();
            raster = RasterReader.Open(part.Path, part.Name);
            (from, to) = (file.CrsOf(raster.Crs, part.Name), crs);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>NaN where the raster has no data.</summary>
    public float[] Read(Grid grid, Resampling method) => raster!.Resample(grid, to, method, from);

    public void Dispose()
    {
        raster?.Dispose();
        source.Dispose();
    }
}
