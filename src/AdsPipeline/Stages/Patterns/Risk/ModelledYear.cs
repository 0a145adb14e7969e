using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Statistics.Risk;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>Writes one year's susceptibility, pressure and risk, Nelson and Boots (2007), section 3.</summary>
/// <param name="before">Null when the year before has no survey: then there is only susceptibility.</param>
internal sealed class ModelledYear(int year, RiskSettings settings, Infestation? before, Grid grid, Crs crs, UnitContext unit)
{
    private const double NotableShare = 0.01;

    private PositiveCells susceptible, pressed, atRisk;
    private long unknownCells;
    private double? unflownCells;

    /// <param name="rated">The result of <see cref="StandRating"/>.</param>
    public RiskSummary Write(UnitResult rated, LandscapeLayers landscape)
    {
        using var rating = RasterReader.Open(rated.File(StandRating.RasterFile)!);
        using var ages = RasterReader.Open(landscape.Raster(StandAttribute.Age)!);
        using var susceptibility = Writer(RiskRasters.Susceptibility, 100);
        using var pressure = before is null ? null : Writer(RiskRasters.Pressure, 1);
        using var risk = before is null ? null : Writer(RiskRasters.Risk, 100);
        foreach (var block in LayerWriter.Blocks(grid, unit.Cancellation))
        {
            var stands = Susceptibility(rating.Read<float>(block), ages.Read<float>(block));
            susceptibility.Write(block, stands);
            if (before is not null)
            {
                var beetles = before.Pressure(block, settings.PressureFloor);
                pressure!.Write(block, beetles);
                risk!.Write(block, Risk(stands, beetles, before.FlownShare(block)));
            }
        }

        susceptibility.Complete();
        pressure?.Complete();
        risk?.Complete();
        return Summary(rated.Get<RatingFacts>(StandRating.FactsValue));
    }

    private LayerWriter Writer(string kind, double most) =>
        new(RiskRasters.Styled(unit, kind, settings.Agent, year, most), grid, crs, new(kind));

    private float[] Susceptibility(float[] rating, float[] ages)
    {
        var yearsOlder = year - settings.Stands!.Year ?? 0;
        var values = new float[rating.Length];
        for (var cell = 0; cell < values.Length; cell++)
        {
            values[cell] = (float)ShoreSafranyik.Susceptibility(rating[cell], ShoreSafranyik.AgeFactor(ages[cell] + yearsOlder), 1, 1);
            unknownCells += float.IsNaN(values[cell]) && !(float.IsNaN(rating[cell]) && float.IsNaN(ages[cell])) ? 1 : 0;
        }

        susceptible = susceptible.With(values);
        return values;
    }

    private float[] Risk(float[] stands, float[] beetles, float[]? flown)
    {
        float[] risk = [.. stands];
        for (var cell = 0; cell < risk.Length; cell++)
        {
            if (stands[cell] > 0)
            {
                risk[cell] = (float)ShoreSafranyik.Risk(stands[cell], beetles[cell]);
                pressed = pressed.With(beetles[cell]);
                unflownCells = flown is null ? null : (unflownCells ?? 0) + 1 - flown[cell];
            }
        }

        atRisk = atRisk.With(risk);
        return risk;
    }

    private RiskSummary Summary(RatingFacts facts)
    {
        var basis = atRisk.Count > 0 ? RiskBasis.ModelledRisk : susceptible.Count > 0 ? RiskBasis.Susceptibility : RiskBasis.None;
        var cells = basis == RiskBasis.ModelledRisk ? atRisk.Count : susceptible.Count;
        var unflownShare = unflownCells / susceptible.Count;
        List<string> notes = [.. Fallbacks(basis, unflownShare), .. facts.Notes];
        return new(
            year, settings.Agent, basis, cells, cells * grid.CellHectares, atRisk.Mean, before is null ? null : atRisk.Most,
            susceptible.Mean, before is null || susceptible.Count == 0 ? null : pressed.Sum / susceptible.Count,
            facts.Variant, facts.LocationFactor, unknownCells * grid.CellHectares,
            before?.Trees, before?.WithoutCount, unflownShare, notes.Count == 0 ? null : string.Join(' ', notes));
    }

    private IEnumerable<string> Fallbacks(RiskBasis basis, double? unflownShare)
    {
        var fallback = basis switch
        {
            RiskBasis.None => "No stand is susceptible, so the risk is zero everywhere and conditions nothing.",
            _ when before is null => "The year before has no survey, so susceptibility stands in for risk.",
            RiskBasis.Susceptibility => "No beetles were near the year before, so risk is zero everywhere and susceptibility stands in.",
            _ when before.IsEmpty => "No beetles were near the year before, so the pressure is at its floor everywhere.",
            _ => null,
        };
        string?[] all =
        [
            fallback,
            before is { HasTraces: true } ? "Damage without a tree count is the smallest infestation; see risk.trees_per_ha." : null,
            unflownShare > NotableShare ? "Some susceptible stands were not flown the year before, so pressure may be too low." : null,
        ];
        return all.OfType<string>();
    }
}
