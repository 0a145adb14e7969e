using System.Text.Json;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>Reads a geometry in Esri's JSON, without its heights and measures.</summary>
internal static class EsriGeometry
{
    /// <summary>Empty where there is none or a coordinate is not a number, which ingestion then lists.</summary>
    public static Shape Read(JsonElement geometry)
    {
        var shape = new Shape();
        var rings = geometry.Member("rings").Items().Select(Path).ToList();
        shape.Lines.AddRange(geometry.Member("paths").Items().Select(Path));
        shape.Points.AddRange(Path(geometry.Member("points")).Chunk(2));
        if (geometry.Member("x").ValueKind != JsonValueKind.Undefined)
        {
            shape.Points.Add([Number(geometry.Member("x")), Number(geometry.Member("y"))]);
        }

        if (rings.Concat(shape.Lines).Concat(shape.Points).Any(path => !Array.TrueForAll(path, double.IsFinite)))
        {
            return new Shape();
        }

        shape.Polygons.AddRange(RingNesting.Polygons([.. rings.Where(ring => ring.Length > 0).Select(Shape.Closed)]));
        return shape;
    }

    private static double[] Path(JsonElement positions)
    {
        if (positions.ValueKind != JsonValueKind.Array)
        {
            return [];
        }

        var path = new double[2 * positions.GetArrayLength()];
        var next = 0;
        foreach (var position in positions.EnumerateArray())
        {
            var isPair = position.ValueKind == JsonValueKind.Array && position.GetArrayLength() >= 2;
            path[next++] = isPair ? Number(position[0]) : double.NaN;
            path[next++] = isPair ? Number(position[1]) : double.NaN;
        }

        return path;
    }

    private static double Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) ? number : double.NaN;
}
