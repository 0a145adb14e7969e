using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surveys;

/// <summary>A CSV, Excel or Parquet table of points, such as a helicopter survey. People type these, so a wrong cell is refused.</summary>
internal static class PointTable
{
    private const string Longitude = "longitude|lon|long|lng", Latitude = "latitude|lat";
    private const int NoData = -1;

    public static SurveyLayer Read(SourcePart part, SurveySource settings)
    {
        string Alternatives(string meaning) => string.Join('|', FieldMap.NamesOf(meaning, settings)).ToLowerInvariant();
        var table = UserTable.ReadAs(part.Name, part.Path, Alternatives("x"), Alternatives("y"));

        // Degrees need no `crs`, so they are preferred unless the user gave one for other columns.
        var inDegrees = table.Has(Longitude) && table.Has(Latitude) && !settings.Fields.ContainsKey("x")
            && (settings.Crs is null || !table.Has("x|easting"));
        if (inDegrees && settings.Crs is { } crs && !Crs.Parse(crs).IsGeographic)
        {
            throw table.Error($"has longitude and latitude, but its `crs` is {crs}, which is not in degrees. Remove that `crs`.");
        }

        var (xColumn, yColumn) = inDegrees ? (Longitude, Latitude) : (Alternatives("x"), Alternatives("y"));
        var fields = new FieldMap(table.Columns, settings);
        var (years, numeric) = (fields.FieldsOf("year").ToHashSet(), FieldMap.NumericMeanings.SelectMany(fields.FieldsOf).ToHashSet());
        object? Value(UserRow row, string column) =>
            years.Contains(column) ? Year(row, column) : numeric.Contains(column) ? Amount(row, column) : Code(row, column);
        VectorFeature Feature(UserRow row) => new(
            row.Line,
            (Coordinate(row, xColumn, inDegrees ? 360 : null), Coordinate(row, yColumn, inDegrees ? 90 : null)) is ({ } x, { } y)
                ? Wkb.Write(new Point(x, y))
                : null,
            [.. fields.Positions.Select(position => Value(row, table.Columns[position]))]);
        var name = Path.GetFileNameWithoutExtension(part.Name);
        return new(name, part.Name, LayerRole.Damage, fields, inDegrees ? Crs.Wgs84 : null, () => table.Rows.Select(Feature));
    }

    private static double? Coordinate(UserRow row, string column, double? maxDegrees) =>
        row.OptionalNumber(column) is var value && !(Math.Abs(value ?? 0) > maxDegrees)
            ? value
            : throw row.Error(column, $"{value} is beyond {maxDegrees} degrees. Check that longitude and latitude are not swapped.");

    private static double? Year(UserRow row, string column) => row.OptionalInteger(column) switch
    {
        null or 0 or NoData => null,
        >= SurveySource.FirstYear and <= SurveySource.LastYear and var year => year,
        var other => throw row.Error(column, $"{other} is not a survey year. Write it with four digits."),
    };

    private static double? Amount(UserRow row, string column) => row.OptionalNumber(column) is var value && value is not < 0 or NoData
        ? value
        : throw row.Error(column, $"{value} is negative. Correct it, or leave the cell empty.");

    private static string? Code(UserRow row, string column) => row.IsMissing(column) ? null : NumberText.ToAscii(row.Text(column));
}
