using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>
/// Keeps a year's estimates apart from the censuses: in tables of their own, with a record under OUT/surveys of what was flown.
/// </summary>
internal sealed class EstimateStore(OutputFolder output, CancellationToken cancellation)
{
    private static readonly TableDefinition[] FootprintTables =
        [TableDefinition.Of<SurveyEstimate>(), TableDefinition.Of<SurveyEstimateLine>()];
    private static readonly TableDefinition[] Tables = [TableDefinition.Of<SurveyTotal>(), TableDefinition.Of<SurveyTotalLine>()];

    /// <summary>Estimates the year and stores it, in place of any earlier estimate of the same year and measure.</summary>
    /// <returns>The estimate, and any later years whose stored change was measured from the one that is replaced.</returns>
    public (YearEstimate Estimate, List<int> OutOfDate) Estimate(FlightPlan plan, FlownSurvey flown, int? since)
    {
        var year = plan.Summary.Year;
        using var exclusive = output.Lock(WarehouseFile.DefaultWait, cancellation);
        using var change = new OutputChange(output, WarehouseFile.DefaultWait, cancellation);
        Array.ForEach([.. FootprintTables, .. Tables], change.Ensure);
        var database = change.Database;
        var others = OtherYears(database, plan, flown.Measure);
        var estimate = new SurveyEstimation(PlanUpdate.From(database, plan), flown, others).Estimate(since);

        var measure = Names.Snake($"{flown.Measure}");
        Array.ForEach(Tables, table => database.Execute($"DELETE FROM {table.Name} WHERE year = ? AND measure = ?", year, measure));
        database.Append(estimate.Totals);
        database.Append(estimate.Lines);
        if (flown.Measure == DamageMeasure.FootprintHa)
        {
            Array.ForEach(FootprintTables, table => database.Execute($"DELETE FROM {table.Name} WHERE year = ?", year));
            database.Append(estimate.Totals.Select(row => row.AsFootprint(plan.Summary.FrameSize)));
            database.Append(estimate.Lines.Select(line => line.AsFootprint()));
        }

        RecordFlight(change, plan, flown);
        change.Commit();
        var outOfDate = others.Totals.Where(row => row.EarlierKind == SurveyKind.Sample && row.EarlierYear == year);
        return (estimate, [.. outOfDate.Select(row => row.Year).Distinct()]);
    }

    /// <summary>Footprints that an earlier release estimated are only in survey_estimate.</summary>
    private static StoredEstimates OtherYears(Database database, FlightPlan plan, DamageMeasure measure)
    {
        var totals = database.Rows<SurveyTotal>().FindAll(row => row.Measure == measure);
        var lines = database.Rows<SurveyTotalLine>().FindAll(row => row.Measure == measure);
        if (measure == DamageMeasure.FootprintHa)
        {
            var years = totals.Select(row => row.Year).ToHashSet();
            var older = database.Rows<SurveyEstimate>().Where(row => !years.Contains(row.Year));
            totals.AddRange(older.Select(row => SurveyTotal.Of(row, plan.Summary.FrameSize)));
            lines.AddRange(database.Rows<SurveyEstimateLine>().Where(row => !years.Contains(row.Year)).Select(SurveyTotalLine.Of));
        }

        var frameHash = plan.Data.FrameHash();
        return new StoredEstimates(totals.FindAll(row => row.FrameHash == frameHash && row.Year != plan.Summary.Year), lines);
    }

    private static void RecordFlight(OutputChange change, FlightPlan plan, FlownSurvey flown)
    {
        var year = plan.Summary.Year;
        change.Write(PlanFolder.FlownPlan(year), path => File.WriteAllText(path, Json.Write(plan)));
        if (plan.Data.Frame is not { Strips: not null, CrsWkt: { } wkt })
        {
            return;
        }

        change.Write(PlanFolder.FlownAreas(year), path =>
        {
            using var writer = new VectorWriter(path);
            writer.WriteLayer(
                "SURVEYED_AREAS_FLAT", new Crs(wkt), null, [new("SURVEY_YEAR", typeof(int)), new("transect_id", typeof(int))],
                plan.Lines.Where((_, index) => flown.Shares[index] > 0)
                    .Select(line => ((Geometry?)plan.StripOf(line), new object?[] { year, plan.Data.Frame.Ids[line.Rank] })));
            writer.Complete();
        });
    }
}
