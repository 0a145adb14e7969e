using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Report.Answers;

/// <summary>A total that `adspipe estimate` gave for a sampled year, in hectares or trees, with its 95% interval.</summary>
internal sealed record SampleEstimate(
    int Year, string Agent, DamageMeasure Measure, int LinesFlown, double Total, double Lower, double? Upper)
{
    public static List<SampleEstimate> StoredIn(OutputFolder output)
    {
        if (!Directory.Exists(Path.Combine(output.Root, "surveys")) || !WarehouseFile.Exists(output.Database))
        {
            return [];
        }

        try
        {
            using var database = WarehouseFile.OpenForReading(output.Database, TimeSpan.Zero);
            return Of(database.RowsIfAny<SurveyEstimate>(), database.RowsIfAny<SurveyTotal>());
        }
        catch (TryLaterException)
        {
            // An analyst has the database locked, and the exports hold the same unless they were edited.
            return Of(Exported<SurveyEstimate>(output), Exported<SurveyTotal>(output));
        }
    }

    /// <summary>Footprints come first, and from survey_estimate, which alone has those of earlier releases.</summary>
    private static List<SampleEstimate> Of(List<SurveyEstimate> footprints, List<SurveyTotal> totals) =>
    [
        .. from row in footprints
           orderby row.Year, row.Agent
           select new SampleEstimate(row.Year, row.Agent, DamageMeasure.FootprintHa, row.LinesFlown, row.TotalHa, row.LowerHa, row.UpperHa),
        .. from row in totals
           where row.Measure != DamageMeasure.FootprintHa
           orderby row.Year, row.Agent, row.Measure
           select new SampleEstimate(row.Year, row.Agent, row.Measure, row.LinesFlown, row.Total, row.Lower, row.Upper),
    ];

    private static List<TRow> Exported<TRow>(OutputFolder output)
    {
        var path = Path.Combine(output.Root, "tables", $"{TableDefinition.Of<TRow>().Name}.parquet");
        try
        {
            return File.Exists(path) ? ParquetFile.Read<TRow>(path) : [];
        }
        catch (System.Data.Common.DbException)
        {
            // A damaged export must not stop the run that writes it afresh.
            return [];
        }
    }
}
