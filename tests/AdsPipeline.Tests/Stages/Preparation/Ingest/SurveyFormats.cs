using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>
/// Writes a synthetic survey in each format that is read. Shapes are in the test project's system, and may
/// be null.
/// </summary>
internal static class SurveyFormats
{
    public static readonly string[] Endings =
        [".shp", ".gdb", ".gpkg", ".geojson", ".json", ".kml", ".csv", ".parquet"];

    public static void Write(string path, string[] fields, params (Geometry Shape, object[] Values)[] rows)
    {
        Action<string, string[], (Geometry, object[])[]> write = Path.GetExtension(path) switch
        {
            ".json" => ArcGisJson,
            ".kml" => Kml,
            ".csv" => Csv,
            ".parquet" => GeoParquet,
            _ => (_, _, _) => TestFiles.Vector(path, TestProject.Crs, fields, rows),
        };
        write(path, fields, rows);
    }

    private static string Text(object value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    private static IEnumerable<LinearRing> Rings(Polygon polygon) => polygon.Holes.Prepend(polygon.Shell);

    private static void ArcGisJson(string path, string[] fields, (Geometry Shape, object[] Values)[] rows)
    {
        static JsonArray Corners(LinearRing ring) =>
            [.. ring.Coordinates.Select(corner => new JsonArray(corner.X, corner.Y))];
        JsonObject Feature((Geometry Shape, object[] Values) row) => new()
        {
            ["attributes"] = new JsonObject(
                fields.Zip(row.Values, (field, value) => KeyValuePair.Create(field, (JsonNode)Text(value)))),
            ["geometry"] = row.Shape is Polygon polygon
                ? new JsonObject { ["rings"] = new JsonArray([.. Rings(polygon).Select(Corners)]) }
                : null,
        };
        var reply = new JsonObject
        {
            ["geometryType"] = "esriGeometryPolygon",
            ["spatialReference"] = new JsonObject { ["wkid"] = 26913 },
            ["fields"] = new JsonArray(
                [.. fields.Select(field => new JsonObject { ["name"] = field, ["type"] = "esriFieldTypeString" })]),
            ["features"] = new JsonArray([.. rows.Select(Feature)]),
        };
        File.WriteAllText(path, reply.ToJsonString());
    }

    private static void Kml(string path, string[] fields, (Geometry Shape, object[] Values)[] rows)
    {
        static XElement Boundary(LinearRing ring, int index)
        {
            var toDegrees = Reprojection.Between(TestProject.Crs, Crs.Wgs84);
            var corners = ring.Coordinates.Select(corner => toDegrees.Apply(corner.X, corner.Y))
                .Select(corner => $"{corner.X},{corner.Y},0");
            return new(
                index == 0 ? "outerBoundaryIs" : "innerBoundaryIs",
                new XElement("LinearRing", new XElement("coordinates", string.Join(' ', corners))));
        }

        static XElement Data(string field, object value) =>
            new("Data", new XAttribute("name", field), new XElement("value", Text(value)));
        var placemarks = rows.Select(row => new XElement(
            "Placemark",
            new XElement("ExtendedData", fields.Zip(row.Values, Data)),
            row.Shape is Polygon polygon ? new XElement("Polygon", Rings(polygon).Select(Boundary)) : null));
        new XElement("kml", new XElement("Document", placemarks)).Save(path);
    }

    private static void Csv(string path, string[] fields, (Geometry Shape, object[] Values)[] rows)
    {
        static string Line(IEnumerable<object> cells) => string.Join(',', cells.Select(cell => $"\"{Text(cell)}\""));
        var lines = rows.Select(
            row => Line(row.Values.Append(row.Shape is null ? "" : $"SRID=26913;{row.Shape.AsText()}")));
        File.WriteAllLines(path, lines.Prepend(Line(fields.Append("WKT"))));
    }

    private static void GeoParquet(string path, string[] fields, (Geometry Shape, object[] Values)[] rows)
    {
        static string Cell(object value) => value is string text ? Sql.Text(text) : Text(value);
        static string Shape(Geometry shape) =>
            shape is null ? "NULL::BLOB" : $"unhex('{Convert.ToHexString(Wkb.Write(shape))}')";
        var values = string.Join(
            ", ", rows.Select(row => $"({string.Join(", ", row.Values.Select(Cell))}, {Shape(row.Shape)})"));
        var geo =
            $$$"""{"version":"1.1.0","primary_column":"g","columns":{"g":{"encoding":"WKB","crs":{{{TestProject.Crs.ProjJson}}} } } }""";
        using var database = Database.InMemory();
        database.Execute(
            $"COPY (FROM (VALUES {values}) t({string.Join(", ", fields.Select(Sql.Name))}, g)) "
            + $"TO {Sql.Text(path)} (FORMAT parquet, KV_METADATA {{ geo: {Sql.Text(geo)} }})");
    }
}
