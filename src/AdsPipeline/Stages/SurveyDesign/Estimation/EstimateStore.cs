using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Plans;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>
/// Keeps a year's estimates apart from the censuses: in tables of their own, with a record under OUT/surveys of what was flown.
/// </summary>
internal sealed class EstimateStore(OutputFolder output, CancellationToken cancellation)
{
    private static readonly TableDefinition[] Tables = [TableDefinition.Of<SurveyEstimate>(), TableDefinition.Of<SurveyEstimateLine>()];

    /// <summary>Estimates the year and stores it, in place of any earlier estimate of the same year.</summary>
    /// <returns>The totals, and any later years whose stored change was measured from the estimate that is replaced.</returns>
    public (List<SurveyEstimate> Totals, List<int> OutOfDate) Estimate(FlightPlan plan, FlownSurvey flown, int? since)
    {
        var year = plan.Summary.Year;
        using var exclusive = output.Lock(WarehouseFile.DefaultWait, cancellation);
        using var database = WarehouseFile.OpenForWriting(output.Database, cancellation: cancellation);
        Array.ForEach(Tables, database.Ensure);
        var others = database.Rows<SurveyEstimate>("WHERE frame_hash = ? AND year <> ?", plan.Data.FrameHash(), year);
        var estimation = new SurveyEstimation(plan, flown, (others, database.Rows<SurveyEstimateLine>("WHERE year < ?", year)));
        var totals = estimation.Totals(since);
        RecordFlight(plan, flown);
        database.InTransaction(() =>
        {
            Array.ForEach(Tables, table => database.Execute($"DELETE FROM {table.Name} WHERE year = ?", year));
            database.Append(totals);
            database.Append(totals.SelectMany(total => estimation.Lines(total.Agent)));
        });

        Array.ForEach(Tables, table =>
            Replace($"tables/{table.Name}.parquet", path => ParquetFile.Export(database, table, $"FROM {table.Name}", path, null)));
        var outOfDate = others.Where(row => row is { EarlierKind: Model.Coverage.SurveyKind.Sample } && row.EarlierYear == year);
        return (totals, [.. outOfDate.Select(row => row.Year).Distinct()]);
    }

    private void RecordFlight(FlightPlan plan, FlownSurvey flown)
    {
        var year = plan.Summary.Year;
        Replace(Path.Combine(PlanFolder.OfSurvey(output, year), PlanFolder.PlanFile), path => File.WriteAllText(path, Json.Write(plan)));
        if (plan.Data.Frame is not { Strips: { } strips, CrsWkt: { } wkt })
        {
            return;
        }

        Replace(PlanFolder.FlownAreas(year), path =>
        {
            using var writer = new VectorWriter(path);
            writer.WriteLayer(
                "SURVEYED_AREAS_FLAT", new Crs(wkt), null, [new("SURVEY_YEAR", typeof(int)), new("transect_id", typeof(int))],
                plan.Lines.Where((_, index) => flown.Shares[index] > 0)
                    .Select(line => ((Geometry?)Wkb.Read(strips[line.Rank]), new object?[] { year, plan.Data.Frame.Ids[line.Rank] })));
            writer.Complete();
        });
    }

    /// <summary>The file appears whole or not at all. The scratch folder is ours while the output is locked.</summary>
    private void Replace(string pathUnderOutput, Action<string> write) =>
        DraftFile.Write(Path.Combine(output.Root, pathUnderOutput), write, Directory.CreateDirectory(output.Scratch).FullName);
}
