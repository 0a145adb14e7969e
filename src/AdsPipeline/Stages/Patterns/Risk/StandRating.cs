using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Statistics.Risk;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>The choices that the inventory led to.</summary>
internal sealed record RatingFacts(RiskVariant Variant, bool LocationFactor, IReadOnlyList<string> Notes);

/// <summary>Chooses the form of the model, and rates each cell on what the years do not change: susceptibility but for age.</summary>
internal sealed class StandRating(PipelineConfig config, LandscapeLayers landscape, Grid grid, Crs crs, UnitContext unit)
{
    public const string UnitName = "stands", RasterFile = "rating.tif", FactsValue = "facts";

    private readonly RiskSettings settings = config.Get<RiskSettings>();
    private readonly Reprojection toDegrees = Reprojection.Between(crs, Crs.Wgs84);
    private readonly SortedDictionary<string, long> cellsLacking = new(StringComparer.Ordinal);

    private bool SuitsBasalArea =>
        Has(StandAttribute.Stems)
        && ((Has(StandAttribute.PineBasalArea) && Has(StandAttribute.BasalArea)) || !Has(StandAttribute.Diameter));

    public void Write()
    {
        var variant = settings.Variant ?? (SuitsBasalArea ? RiskVariant.BasalArea : RiskVariant.PercentPine);
        var fromBasalArea = variant == RiskVariant.BasalArea && Has(StandAttribute.PineBasalArea);
        var pine = fromBasalArea ? StandAttribute.PineBasalArea : StandAttribute.PinePercent;
        var size = variant == RiskVariant.BasalArea ? StandAttribute.Stems : StandAttribute.Diameter;
        Require(variant, fromBasalArea ? [StandAttribute.Age, pine, StandAttribute.BasalArea, size] : [StandAttribute.Age, pine, size]);
        var located = settings.LocationFactor ?? LiesInBritishColumbia(pine);
        if (located && landscape.Raster(LandscapeLayer.Elevation) is null)
        {
            var reason = settings.LocationFactor is null ? ", and applies since the stands are in British Columbia" : "";
            throw config.Error(
                "risk",
                $"the location factor needs elevation{reason}. "
                + "Give an elevation model with risk.elevation, or set risk.location_factor to false.");
        }

        using var writer = new LayerWriter(unit.File(RasterFile), grid, crs, new("susceptibility at the most susceptible age"));
        foreach (var block in LayerWriter.Blocks(grid, unit.Cancellation))
        {
            writer.Write(block, Rate(block, pine, size, located));
        }

        writer.Complete();
        unit.Set(FactsValue, new RatingFacts(variant, located, [.. Notes(variant == RiskVariant.BasalArea && !fromBasalArea, located)]));
        foreach (var (attribute, cells) in cellsLacking)
        {
            var remedy = attribute == Terrain.Elevation ? "Extend risk.elevation" : "Fill it in, or give a value under risk.stands.assume";
            unit.Warn($"Risk: {cells * grid.CellHectares:N0} ha that may be susceptible lack {attribute}, and are left out. {remedy}.");
        }
    }

    private bool Has(StandAttribute attribute) => landscape.Raster(attribute) is not null;

    private static float[] Read(string? path, CellWindow block)
    {
        using var raster = RasterReader.Open(path!);
        return raster.Read<float>(block);
    }

    private void Require(RiskVariant variant, StandAttribute[] needed)
    {
        static string Describe(StandAttribute attribute) => attribute == StandAttribute.PinePercent
            ? $"{attribute.Name} (or {StandFields.Species} with {StandFields.SpeciesPercent}; SPECIES_CD_1 and SPECIES_PCT_1 in VRI)"
            : attribute.Name + (attribute.KnownFields is [var vri, _, ..] ? $" ({vri} in VRI)" : "");
        if (needed.Where(attribute => !Has(attribute)).Select(Describe).ToList() is [_, ..] missing)
        {
            throw config.Error(
                "risk.stands",
                $"the {Names.Snake($"{variant}")} variant of the risk model needs what the stands lack: {string.Join(" and ", missing)}. "
                + "Name each one's field under `fields`, give its raster under `rasters`, or state a value under `assume`.");
        }
    }

    private bool LiesInBritishColumbia(StandAttribute pine)
    {
        var (columns, rows, cells) = (0.0, 0.0, 0L);
        foreach (var block in LayerWriter.Blocks(grid, unit.Cancellation))
        {
            var values = Read(landscape.Raster(pine), block);
            foreach (var cell in Enumerable.Range(0, values.Length).Where(cell => values[cell] >= 0))
            {
                columns += block.Column + (cell % block.Columns);
                rows += block.Row + (cell / block.Columns);
                cells++;
            }
        }

        return cells > 0
            && toDegrees.Apply(grid.CentreX((int)(columns / cells)), grid.CentreY((int)(rows / cells))) is var (longitude, latitude)
            && BritishColumbia.Holds(longitude, latitude);
    }

    private float[] Rate(CellWindow block, StandAttribute pine, StandAttribute size, bool located)
    {
        var (percents, sizes) = (PinePercents(block, pine), Read(landscape.Raster(size), block));
        var ages = Read(landscape.Raster(StandAttribute.Age), block);
        var elevations = located ? Read(landscape.Raster(LandscapeLayer.Elevation), block) : null;
        Func<double, double> factorOf = size == StandAttribute.Stems ? ShoreSafranyik.DensityFactor : ShoreSafranyik.DiameterFactor;
        var rating = new float[block.Count];
        for (var cell = 0; cell < rating.Length; cell++)
        {
            if (percents[cell] == 0 || (float.IsNaN(percents[cell]) && float.IsNaN(ages[cell]) && float.IsNaN(sizes[cell])))
            {
                rating[cell] = percents[cell];
                continue;
            }

            var sizeFactor = factorOf(sizes[cell]);
            var location = elevations is null ? 1 : LocationFactor(block, cell, elevations[cell]);
            rating[cell] = (float)ShoreSafranyik.Susceptibility(percents[cell], 1, sizeFactor, location);
            if (double.IsNaN(ShoreSafranyik.Susceptibility(rating[cell], ShoreSafranyik.AgeFactor(ages[cell]), 1, 1)))
            {
                CountLacking((pine.Name, percents[cell]), (StandAttribute.Age.Name, ages[cell]));
                CountLacking((size.Name, sizeFactor), (Terrain.Elevation, location));
            }
        }

        return rating;
    }

    private double LocationFactor(CellWindow block, int cell, double elevation)
    {
        var (column, row) = (block.Column + (cell % block.Columns), block.Row + (cell / block.Columns));
        var (longitude, latitude) = toDegrees.Apply(grid.CentreX(column), grid.CentreY(row));
        return ShoreSafranyik.LocationFactor(longitude, latitude, elevation);
    }

    // Nelson and Boots (2007), eq. 2, where the inventory has pine's basal area.
    private float[] PinePercents(CellWindow block, StandAttribute pine)
    {
        var values = Read(landscape.Raster(pine), block);
        static float Percent(float own, float all) => own == 0 ? 0 : all > 0 ? Math.Min(100, 100 * own / all) : float.NaN;
        return pine == StandAttribute.PinePercent
            ? values
            : [.. values.Zip(Read(landscape.Raster(StandAttribute.BasalArea), block), Percent)];
    }

    private void CountLacking(params ReadOnlySpan<(string Name, double Value)> inputs)
    {
        foreach (var (name, value) in inputs)
        {
            if (double.IsNaN(value))
            {
                cellsLacking[name] = cellsLacking.GetValueOrDefault(name) + 1;
            }
        }
    }

    private IEnumerable<string> Notes(bool percentStandsForBasalArea, bool located)
    {
        if (percentStandsForBasalArea)
        {
            yield return "Without pine_basal_area, percent pine stands for pine's share of basal area, whatever its diameter.";
        }

        if (!located && settings.LocationFactor is null)
        {
            yield return "The location factor is 1, since the stands are not in British Columbia.";
        }

        if (settings.Stands!.Assume.Count > 0)
        {
            var assumed = settings.Stands.Assume.Select(value => $"{value.Key} {value.Value}");
            yield return $"Assumed where unknown: {string.Join(", ", assumed)}.";
        }
    }
}
