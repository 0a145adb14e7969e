using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Accuracy;

namespace AdsPipeline.Stages.Patterns.Accuracy;

/// <summary>The user's table of aerial and field counts.</summary>
internal sealed class PairsFile
{
    private const string Aerial = "aerial_trees", Field = "field_trees", Year = "year|survey_year";
    private const string X = "x|easting", Y = "y|northing", Longitude = "longitude|lon|long", Latitude = "latitude|lat";

    private readonly UserTable table;

    public PairsFile(string path)
    {
        table = UserTable.Read(path, Aerial, Field);
        Counts = table.Rows.Count > 0
            ? [.. table.Rows.Select(row => new CountPair(Count(row, Aerial), Count(row, Field)))]
            : throw table.Error($"has no rows. Add one for each site, with its {Aerial} and {Field}.");
    }

    public IReadOnlyList<CountPair> Counts { get; }

    /// <summary>The pairs with their years and places, as far as the table has them.</summary>
    /// <param name="stated">The system of the coordinates, if the user named it.</param>
    /// <param name="projectCrsIsChosen">False for a fitted system, which no file of the user's can be in.</param>
    public List<FieldPair> Located(Crs project, Crs? stated, bool projectCrsIsChosen)
    {
        var inDegrees = !table.Has(X) && !table.Has(Y);
        var (east, north) = inDegrees ? (Longitude, Latitude) : (X, Y);
        bool IsPlaced(UserRow row) => (row.OptionalNumber(east) ?? row.OptionalNumber(north)) is not null;
        var source = (inDegrees && stated?.IsGeographic != true ? Crs.Wgs84 : stated)
            ?? (projectCrsIsChosen ? project : null)
            ?? throw table.Error("its x and y are in no known system. Name it with accuracy.crs, such as EPSG:26913.");
        var reach = table.Rows.Where(IsPlaced).Max(row => (double?)Math.Abs(double.MaxMagnitude(row.Number(east), row.Number(north))));
        if (reach <= 180 && !source.IsGeographic)
        {
            throw table.Error($"its x and y look like degrees, not {source}. Name them longitude and latitude, or set accuracy.crs.");
        }

        var reprojection = Reprojection.Between(source, project);
        return [.. table.Rows.Zip(Counts, (row, counts) =>
        {
            var pair = new FieldPair(counts.AerialTrees, counts.FieldTrees, SurveyYear(row), null, null);
            if (!IsPlaced(row))
            {
                return pair;
            }

            var (x, y) = reprojection.Apply(row.Number(east), row.Number(north));
            return double.IsNaN(x)
                ? throw row.Error(east, $"the site has no place in {source}. Check the order of its coordinates, and accuracy.crs.")
                : pair with { X = x, Y = y };
        })];
    }

    private static int Count(UserRow row, string column) => row.Integer(column) is >= 0 and var trees
        ? trees
        : throw row.Error(column, "a count cannot be negative. Correct it, or remove the row if the count is unknown.");

    private static int? SurveyYear(UserRow row) =>
        row.OptionalInteger(Year) is var year && year is null or (>= SurveySource.FirstYear and <= SurveySource.LastYear)
            ? year
            : throw row.Error(Year, $"{year} is not a survey year. Write all four digits.");
}
