using System.Text.Json;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>A geometry on its way into GeoJSON. Each path is x, y, x, y and so on, with x east.</summary>
internal sealed class Shape
{
    public List<double[]> Points { get; } = [];

    public List<double[]> Lines { get; } = [];

    /// <summary>Each is its outer ring, then its holes.</summary>
    public List<List<double[]>> Polygons { get; } = [];

    public static double[] Closed(double[] ring) =>
        ring is [var x, var y, .., var lastX, var lastY] && (x != lastX || y != lastY) ? [.. ring, x, y] : ring;

    public void Write(Utf8JsonWriter json)
    {
        var kinds = Math.Sign(Points.Count) + Math.Sign(Lines.Count) + Math.Sign(Polygons.Count);
        if (kinds == 0)
        {
            json.WriteNullValue();
            return;
        }

        if (kinds > 1)
        {
            json.WriteStartObject();
            json.WriteString("type", "GeometryCollection");
            json.WriteStartArray("geometries");
        }

        WriteKind(json, "Point", Points, WritePoint);
        WriteKind(json, "LineString", Lines, WritePath, isAlwaysMulti: true);
        WriteKind(json, "Polygon", Polygons, WritePolygon);
        if (kinds > 1)
        {
            json.WriteEndArray();
            json.WriteEndObject();
        }
    }

    // A reader knows a layer of lines only if all its features have the same type.
    private static void WriteKind<T>(
        Utf8JsonWriter json, string type, List<T> parts, Action<Utf8JsonWriter, T> write, bool isAlwaysMulti = false)
    {
        if (parts.Count == 0)
        {
            return;
        }

        json.WriteStartObject();
        if (parts.Count == 1 && !isAlwaysMulti)
        {
            json.WriteString("type", type);
            json.WritePropertyName("coordinates");
            write(json, parts[0]);
        }
        else
        {
            json.WriteString("type", "Multi" + type);
            json.WriteStartArray("coordinates");
            parts.ForEach(part => write(json, part));
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static void WritePolygon(Utf8JsonWriter json, List<double[]> rings)
    {
        json.WriteStartArray();
        rings.ForEach(ring => WritePath(json, ring));
        json.WriteEndArray();
    }

    private static void WritePath(Utf8JsonWriter json, double[] path)
    {
        json.WriteStartArray();
        for (var i = 0; i < path.Length; i += 2)
        {
            WritePosition(json, path[i], path[i + 1]);
        }

        json.WriteEndArray();
    }

    private static void WritePoint(Utf8JsonWriter json, double[] point) => WritePosition(json, point[0], point[1]);

    private static void WritePosition(Utf8JsonWriter json, double x, double y)
    {
        json.WriteStartArray();
        json.WriteNumberValue(x);
        json.WriteNumberValue(y);
        json.WriteEndArray();
    }
}
