using System.Text.RegularExpressions;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Sources;

/// <summary>The names that a table's geometry may have, each as alternatives written "x|easting".</summary>
internal sealed record GeometryColumns(string X, string Y, string Wkt)
{
    public static GeometryColumns Usual { get; } = new(
        $"x|easting|{TableLayer.Longitude}", $"y|northing|{TableLayer.Latitude}",
        "wkt|geometry|geom|the_geom|wkt_geom|geom_wkb|shape");

    /// <summary>Whether the user named X and Y, so that no other columns are preferred.</summary>
    public bool AreXAndYChosen { get; init; }

    /// <summary>Whether a table with these fields has the usual names of coordinates or shapes.</summary>
    public bool AreAmong(IEnumerable<string> fields)
    {
        var keys = fields.Select(Header.Key).ToHashSet();
        bool Has(string alternatives) => keys.Overlaps(Header.Keys(alternatives));
        return (Has(X) && Has(Y)) || Has(Wkt);
    }
}

/// <summary>
/// A CSV, Excel or Parquet table as a layer: points from two columns, or any shape from a column of
/// well-known text.
/// </summary>
internal sealed partial class TableLayer : VectorLayer
{
    public const string Longitude = "longitude|lon|long|lng", Latitude = "latitude|lat";

    private const int SampledRows = 20;

    private readonly UserTable table;
    private readonly Dictionary<long, UserRow> rowsByLine;
    private readonly Dictionary<string, string> geometryColumns = [];
    private readonly bool isInDegrees;

    private TableLayer(UserTable table, string name, SourcePart part, GeometryColumns names, string? givenCrs)
    {
        this.table = table;
        rowsByLine = table.Rows.ToDictionary(row => (long)row.Line);
        Name = name;
        if (!names.AreXAndYChosen && ShapeColumn(table, names) is { } shapes)
        {
            geometryColumns["wkt"] = shapes;
            Crs = CrsInText(shapes) ?? CrsBeside(part);
            return;
        }

        // Degrees need no `crs`, so they are preferred unless the user gave one for other columns.
        table.Require(names.X, names.Y);
        bool IsWritten(string column) => WrittenName(table, column) is not null;
        isInDegrees = IsWritten(Longitude) && IsWritten(Latitude) && !names.AreXAndYChosen
            && (givenCrs is null || !IsWritten("x|easting"));
        if (isInDegrees && givenCrs is not null && !Crs.Parse(givenCrs).IsGeographic)
        {
            throw table.Error(
                $"has longitude and latitude, but its `crs` is {givenCrs}, which is not in degrees. "
                + "Remove that `crs`.");
        }

        geometryColumns["x"] = WrittenName(table, isInDegrees ? Longitude : names.X)!;
        geometryColumns["y"] = WrittenName(table, isInDegrees ? Latitude : names.Y)!;
        Crs = isInDegrees ? Crs.Wgs84 : CrsBeside(part);
    }

    public override string Name { get; }

    public override IReadOnlyList<string> Fields => table.Columns;

    public override Crs? Crs { get; }

    public override long FeatureCount => table.Rows.Count;

    /// <summary>The columns that give the geometry, by meaning: x and y, or wkt.</summary>
    public IReadOnlyDictionary<string, string> GeometryColumns => geometryColumns;

    /// <summary>Refuses a table without geometry.</summary>
    public static TableLayer Read(TableFile file, string name, SourcePart part, GeometryColumns names, string? givenCrs) =>
        new(FindHeader(file, names) ?? UserTable.Read(file, names.X, names.Y), name, part, names, givenCrs);

    /// <summary>Null for a table without geometry, such as a list of codes.</summary>
    public static TableLayer? TryRead(
        TableFile file, string name, SourcePart part, GeometryColumns names, string? givenCrs) =>
        FindHeader(file, names) is { } table ? new(table, name, part, names, givenCrs) : null;

    public UserRow RowOf(VectorFeature feature) => rowsByLine[feature.Id];

    public override IEnumerable<VectorFeature> Read(params int[] fields) => table.Rows.Select(row =>
    {
        var values = Array.ConvertAll(fields, field => field < 0 ? null : row.Value(table.Columns[field]));
        if (!geometryColumns.TryGetValue("wkt", out var column))
        {
            return new VectorFeature(row.Line, Point(row), values);
        }

        var wkb = row.IsMissing(column) ? null : Shape(row.Text(column));
        var isUnreadable = wkb is null && !row.IsMissing(column);
        return new VectorFeature(row.Line, wkb, values)
        {
            Fault = isUnreadable
                ? "its text is not whole well-known text (a spreadsheet cuts a cell at 32,767 characters)"
                : null,
        };
    });

    private static UserTable? FindHeader(TableFile sheets, GeometryColumns names)
    {
        bool HasShapes(UserTable table) => ShapeColumn(table, names) is not null;

        return UserTable.TryRead(sheets, names.X, names.Y)
            ?? (UserTable.TryRead(sheets, names.Wkt) is { } named && HasShapes(named) ? named : null)
            ?? (sheets.Mentions(AnyShape()) && UserTable.TryRead(sheets) is { } any && HasShapes(any) ? any : null);
    }

    /// <summary>
    /// The first column that holds shapes, those with the usual names first. A column "Shape" may only say
    /// "Polygon".
    /// </summary>
    private static string? ShapeColumn(UserTable table, GeometryColumns names)
    {
        var usual = Header.Keys(names.Wkt).ToList();
        bool HoldsShapes(string column, bool isUsual) =>
            table.Rows.Where(row => !row.IsMissing(column)).Take(SampledRows)
            .Any(row => WellKnownText().IsMatch(row.Text(column)) || (isUsual && WellKnownBinary().IsMatch(row.Text(column))));

        var unique = table.Columns.GroupBy(Header.Key)
            .Where(same => same.Count() == 1 && same.Key != "")
            .Select(same => same.First()).ToList();
        return usual.Select(key => unique.Find(column => Header.Key(column) == key))
            .FirstOrDefault(name => name is not null && HoldsShapes(name, true))
            ?? unique.Find(column => HoldsShapes(column, isUsual: false))
            ?? (table.Rows.Count == 0 && !table.Has(names.X) ? WrittenName(table, names.Wkt) : null);
    }

    private static string? WrittenName(UserTable table, string alternatives) => Header.Keys(alternatives)
        .Select(key => table.Columns.FirstOrDefault(column => Header.Key(column) == key))
        .FirstOrDefault(column => column is not null);

    private static byte[]? Shape(string text) => WellKnownBinary().IsMatch(text)
        ? FlatGeometry.OfWkb(Convert.FromHexString(text))
        : FlatGeometry.OfWkt(text[(text.IndexOf(';') + 1)..]);

    private static Crs? CrsBeside(SourcePart part)
    {
        var path = Path.ChangeExtension(part.Path, ".prj");
        var isOfShapefile = File.Exists(Path.ChangeExtension(part.Path, ".shp"));
        return File.Exists(path) && !isOfShapefile && TextFile.Read(path) is var wkt && wkt.Contains('[')
            ? Crs.Parse(wkt)
            : null;
    }

    /// <summary>PostGIS writes SRID=3005; before each shape.</summary>
    private Crs? CrsInText(string column) =>
        table.Rows.Select(row => WellKnownText().Match(row.OptionalText(column) ?? "").Groups["srid"].Value)
            .Where(code => code is not ("" or "0")).Distinct().ToList() switch
        {
            [] => null,
            [var only] => Crs.Parse($"EPSG:{only}"),
            var several =>
                throw table.Error(
                    $"has shapes in several systems (SRID {string.Join(", ", several)}). Split it by system."),
        };

    private byte[]? Point(UserRow row) =>
        (Coordinate(row, geometryColumns["x"], 360), Coordinate(row, geometryColumns["y"], 90)) is ({ } x, { } y)
            ? Wkb.Write(new Point(x, y))
            : null;

    private double? Coordinate(UserRow row, string column, double maxDegrees) =>
        row.OptionalNumber(column) is var value && !(isInDegrees && Math.Abs(value ?? 0) > maxDegrees)
            ? value
            : throw row.Error(
                column,
                $"{value} is beyond {maxDegrees} degrees. Check that longitude and latitude are not swapped.");

    [GeneratedRegex(
        @"^(?:SRID=(?<srid>[0-9]+);)?(?:MULTI|CURVE|GEOMETRY)?(?:POINT|LINESTRING|POLYGON|SURFACE|COLLECTION) ?Z?M? ?\(",
        RegexOptions.IgnoreCase)]
    private static partial Regex WellKnownText();

    [GeneratedRegex(@"(?:POINT|LINESTRING|POLYGON) ?Z?M? ?\([(0-9 -]", RegexOptions.IgnoreCase)]
    private static partial Regex AnyShape();

    [GeneratedRegex(@"^0[01](?:[0-9A-Fa-f]{2}){20,}\z")]
    private static partial Regex WellKnownBinary();
}
