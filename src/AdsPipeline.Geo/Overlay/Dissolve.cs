using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Geo.Overlay;

internal static class Dissolve
{
    /// <summary>The union of valid polygons, as polygons that do not overlap.</summary>
    public static List<Polygon> Polygons(IReadOnlyList<Geometry> polygons) =>
        [.. BoxClusters.Find([.. polygons.Select(polygon => BoundingBox.Of(polygon.EnvelopeInternal))])
            .SelectMany(cluster => Parts(Union([.. cluster.Select(index => polygons[index])])))];

    public static Geometry Union(IReadOnlyList<Geometry> polygons) => polygons.Count == 1 ? polygons[0] : OverlayNGRobust.Union(polygons);

    public static IEnumerable<Polygon> Parts(Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty);
}
