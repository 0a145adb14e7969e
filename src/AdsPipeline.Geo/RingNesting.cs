using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Geo;

/// <summary>
/// Tells shells from holes by which ring lies inside which, whatever way they wind: a ring inside one other is a hole,
/// and a ring inside that is an island. It is slow, so it is for geometry that is invalid as it was read.
/// </summary>
internal static class RingNesting
{
    // A hole may touch its shell, and rounding then leaves a sliver of it outside.
    private const double Inside = 0.999;

    /// <summary>Valid polygons, which may overlap one another.</summary>
    public static List<Polygon> Rebuild(IEnumerable<Polygon> polygons)
    {
        var rings = polygons.SelectMany(RingsOf)
            .Where(ring => ring.Area > 0)
            .OrderByDescending(ring => ring.Area)
            .ToList();
        var index = new STRtree<Ring>();
        rings.ForEach(ring => index.Insert(ring.Ground.EnvelopeInternal, ring));
        foreach (var ring in rings)
        {
            var parent = index.Query(ring.Ground.EnvelopeInternal)
                .Where(other => Holds(other, ring))
                .MinBy(other => other.Area);
            ring.IsHole = parent is { IsHole: false };
            parent?.Children.Add(ring);
        }

        var grounds = rings.Where(ring => !ring.IsHole).Select(WithoutHoles);
        return [.. grounds.SelectMany(PolygonExtracter.GetPolygons).Cast<Polygon>().Where(part => !part.IsEmpty)];
    }

    private static IEnumerable<Ring> RingsOf(Polygon polygon)
    {
        var shell = new Ring(polygon.Shell, null);
        return polygon.Holes.Select(hole => new Ring(hole, shell)).Prepend(shell);
    }

    /// <summary>
    /// A ring that was read as a hole stays one even if it crosses its shell. A ring drawn twice is no
    /// hole.
    /// </summary>
    private static bool Holds(Ring outer, Ring inner)
    {
        if (outer.Area * Inside <= inner.Area)
        {
            return false;
        }

        var shared = outer.Ground.Intersection(inner.Ground).Area;
        return shared >= Inside * inner.Area || (shared > 0 && inner.ReadAsHoleOf == outer);
    }

    private static Geometry WithoutHoles(Ring shell) => shell.Children.Count == 0
        ? shell.Ground
        : shell.Ground.Difference(OverlayNGRobust.Union(shell.Children.Select(hole => hole.Ground)));

    private sealed class Ring
    {
        public Ring(LinearRing outline, Ring? readAsHoleOf)
        {
            Ground = GeometryFixer.Fix(Wkb.Factory.CreatePolygon(outline.Coordinates));
            Area = Ground.Area;
            ReadAsHoleOf = readAsHoleOf;
        }

        public Geometry Ground { get; }

        public double Area { get; }

        public Ring? ReadAsHoleOf { get; }

        public List<Ring> Children { get; } = [];

        public bool IsHole { get; set; }
    }
}
