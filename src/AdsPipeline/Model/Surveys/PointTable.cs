using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// A survey in a CSV, Excel or Parquet table. People type these and can mend them, so a wrong cell is
/// refused.
/// </summary>
internal static class PointTable
{
    private const int NoData = -1;

    public static GeometryColumns Columns(SurveySource settings)
    {
        string Alternatives(string meaning) => string.Join('|', FieldMap.NamesOf(meaning, settings)).ToLowerInvariant();
        return new(Alternatives("x"), Alternatives("y"), Alternatives("wkt"))
        {
            AreXAndYChosen = settings.Fields.ContainsKey("x"),
        };
    }

    /// <summary>
    /// Reads years and amounts from their rows, where the other cells can show which mark is the decimal
    /// one.
    /// </summary>
    public static IEnumerable<VectorFeature> WithCheckedValues(
        IEnumerable<VectorFeature> features, TableLayer table, FieldMap fields)
    {
        var readers = new Dictionary<string, Func<UserRow, string, object?>>();
        void ReadAs(Func<UserRow, string, object?> reader, params string[] meanings) =>
            meanings.SelectMany(fields.FieldsOf).ToList().ForEach(column => readers[column] = reader);

        ReadAs((row, column) => (long?)row.OptionalYear(column), "year");
        ReadAs((row, column) => row.ValueInPercent(column), "percent_affected");
        ReadAs((row, column) => NotNegative(row, column, row.OptionalCount(column)), "trees", "trees_midpoint");
        ReadAs(
            (row, column) => NotNegative(row, column, row.OptionalNumber(column)),
            "trees_per_acre", "point_acres", "point_hectares");
        var columns = Array.ConvertAll(fields.Positions, position => fields.Names[position]);
        foreach (var feature in features)
        {
            var row = table.RowOf(feature);
            object? Value(string column, int place) =>
                readers.TryGetValue(column, out var read) ? read(row, column) : feature.Values[place];
            yield return feature with { Values = [.. columns.Select(Value)] };
        }
    }

    private static double? NotNegative(UserRow row, string column, double? value) =>
        value is not < 0 or NoData
            ? value
            : throw row.Error(column, $"{value} is negative. Correct it, or leave the cell empty.");
}
