using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Model.Rasters;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>A user's own risk raster, averaged onto the analysis grid once for all the years that use it.</summary>
internal static class SuppliedRisk
{
    private const string RasterFile = "risk.tif", TallyValue = "tally";

    public static string UnitName(RiskRasterSource source) => $"raster of {source.Agent}{source.Year: 'in' 0}";

    public static void Resample(UnitContext unit, SourceFile file, Grid grid, Crs crs)
    {
        using var source = new UserRaster(unit, file);
        using var writer = new LayerWriter(unit.File(RasterFile), grid, crs, new("supplied risk"));
        var tally = new PositiveCells();
        foreach (var block in LayerWriter.Blocks(grid, unit.Cancellation))
        {
            var values = source.Read(grid.Part(block), crs, Resampling.Average);
            if (Array.FindIndex(values, value => value is < 0 or float.PositiveInfinity) is >= 0 and var odd)
            {
                throw new InputException(
                    $"{file.Name}: a risk cannot be {values[odd]}. Give values from 0 up, and declare the raster's no-data value.");
            }

            tally = tally.With(values);
            writer.Write(block, values);
        }

        writer.Complete();
        unit.Set(TallyValue, tally);
        if (tally.Count == 0)
        {
            unit.Warn($"{file.Name}: the risk is zero or missing in the whole study area, so it is not used. Check it and its `crs`.");
        }
    }

    public static RiskSummary Publish(UnitContext unit, UnitResult resampled, string agent, int year, Grid grid)
    {
        var tally = resampled.Get<PositiveCells>(TallyValue);
        if (tally.Count == 0)
        {
            return new(year, agent, RiskBasis.None, 0, 0, Note: "The supplied risk is zero or missing everywhere.");
        }

        File.Copy(resampled.File(RasterFile)!, RiskRasters.Styled(unit, RiskRasters.Risk, agent, year, tally.Most));
        return new(year, agent, RiskBasis.SuppliedRaster, tally.Count, tally.Count * grid.CellHectares, tally.Mean, tally.Most);
    }
}
