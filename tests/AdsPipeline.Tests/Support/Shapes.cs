using AdsPipeline.Geo;
using AdsPipeline.Statistics;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace AdsPipeline.Tests.Support;

/// <summary>Synthetic geometry.</summary>
internal static class Shapes
{
    public static Geometry Parse(string wkt) => Wkb.Read(Wkb.Write(new WKTReader().Read(wkt)));

    public static Geometry Box(double west, double south, double width, double height) =>
        Wkb.Factory.ToGeometry(new Envelope(west, west + width, south, south + height));

    /// <summary>A ragged, valid polygon around a centre.</summary>
    public static Geometry Blob(RandomSource random, double x, double y, double radius, int vertices = 12)
    {
        var ring = Enumerable.Range(0, vertices).Select(i =>
        {
            var (sin, cos) = double.SinCosPi(2 * (i + (0.8 * random.NextDouble())) / vertices);
            var reach = radius * (0.3 + (0.7 * random.NextDouble()));
            return new Coordinate(x + (reach * cos), y + (reach * sin));
        }).ToList();
        var polygon = Wkb.Factory.CreatePolygon([.. ring, ring[0].Copy()]);
        return random.NextIndex(2) == 0 ? polygon : polygon.Reverse();
    }
}
