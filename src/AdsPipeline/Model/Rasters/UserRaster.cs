using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Rasters;

/// <summary>
/// The chosen band of a user's raster, seen on the project's grids with its scale, offset and unit applied.
/// It belongs to one thread.
/// </summary>
internal sealed class UserRaster : IDisposable
{
    private static readonly string[] NoUnit = ["unknown", "unspecified", "none", "-"];

    private readonly OpenSource source;
    private readonly BandFacts band;
    private readonly double factor = 1;

    /// <param name="measure">The unit that the values are wanted in; null where any unit will do.</param>
    public UserRaster(UnitContext unit, SourceFile file, Measure? measure = null)
    {
        source = unit.Open(file);
        try
        {
            var part = source.Raster();
            Reader = RasterReader.Open(part.Path, part.Name);
            Crs = file.CrsOf(Reader.Crs, part.Name);
            band = BandChoice.Of(Reader, file, unit.Warn);
            factor = measure is null ? 1 : FactorTo(measure, file, unit);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RasterReader Reader { get; }

    public Crs Crs { get; }

    /// <summary>NaN where the raster has no data.</summary>
    public float[] Read(Grid grid, Crs crs, Resampling method)
    {
        // Every method takes a weighted mean, so scaling afterwards gives the same result as scaling first.
        var values = Reader.Resample(grid, crs, method, Crs, band.Number);
        for (var i = 0; i < values.Length && (band.IsScaled || factor != 1); i++)
        {
            values[i] = (float)(band.ValueOf(values[i]) * factor);
        }

        return values;
    }

    public void Dispose()
    {
        Reader?.Dispose();
        source.Dispose();
    }

    private double FactorTo(Measure measure, SourceFile file, UnitContext unit)
    {
        if ((file.Settings as MeasuredRasterSettings)?.Unit is { } given)
        {
            return measure.FactorFrom(given)
                ?? throw new InputException($"{file.Key}.unit: '{given}' is not a unit of this raster's values. Use {measure.Choices}.");
        }

        var own = NoUnit.Contains(band.Unit, StringComparer.OrdinalIgnoreCase) ? null : band.Unit;
        if ((own ?? (measure == Measure.Metres ? Crs.HeightUnit() : null)) is not { } stated)
        {
            if (measure == Measure.Metres && Crs.IsProjected && Crs.MetresPerUnit != 1)
            {
                unit.Warn($"{Reader.Name} states no unit of height and was read as metres, though its coordinates are not in metres. "
                    + $"Set `unit` in {file.Key}, such as unit: ft.");
            }

            return 1;
        }

        return measure.FactorFrom(stated) ?? throw new InputException(
            $"{Reader.Name}: its unit '{stated}' cannot be converted to {measure.Unit}. "
            + $"Name the unit with `unit` in {file.Key}: {measure.Choices}.");
    }
}
