using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;

namespace AdsPipeline.Geo.Overlay;

internal static class GeometryRepair
{
    // Above this, comparing every pair of edges is slower than the library's indexed check.
    private const int MaxQuickVertices = 128;

    /// <summary>
    /// A geometry's polygons, made valid; empty if it has no area. <paramref name="fault"/> is null if nothing was wrong.
    /// </summary>
    /// <param name="hasLooseRings">
    /// Whether its file tells holes only by their winding, so that a part inside another is a hole.
    /// </param>
    public static Geometry ValidPolygons(Geometry geometry, out string? fault, bool hasLooseRings = false)
    {
        fault = null;
        if (geometry is not IPolygonal)
        {
            fault = "a collection of mixed geometries";
        }
        else if (!IsPlainlyValid(geometry) && new IsValidOp(geometry).ValidationError is { } error)
        {
            fault = error.Message.ToLowerInvariant();
        }

        if (fault is null)
        {
            return geometry;
        }

        var read = Dissolve.Parts(geometry).ToList();
        var parts = hasLooseRings && (read.Count > 1 || read.Exists(part => part.NumInteriorRings > 0))
            ? RingNesting.Rebuild(read)
            : [.. read.SelectMany(Fix)];
        return parts.Count == 0 ? Wkb.Factory.CreatePolygon() : Dissolve.Union(parts);
    }

    /// <summary>A regular polygon with exactly this area.</summary>
    public static Polygon Disc(Coordinate centre, double squareMetres)
    {
        const int Sides = 32;
        var radius = Math.Sqrt(2 * squareMetres / (Sides * double.SinPi(2.0 / Sides)));
        return Wkb.Factory.CreatePolygon([.. Enumerable.Range(0, Sides + 1)
            .Select(corner => double.SinCosPi(2.0 * (corner % Sides) / Sides))
            .Select(turn => new Coordinate(centre.X + (radius * turn.CosPi), centre.Y + (radius * turn.SinPi)))]);
    }

    /// <summary>True for one short ring whose edges are clearly apart, as most sketched polygons are. False means unknown.</summary>
    internal static bool IsPlainlyValid(Geometry geometry)
    {
        if (geometry.NumGeometries != 1
            || geometry.GetGeometryN(0) is not Polygon { NumInteriorRings: 0, NumPoints: >= 5 and <= MaxQuickVertices } polygon)
        {
            return false;
        }

        var ring = polygon.Shell.Coordinates;
        var edges = ring.Length - 1;
        Span<(double West, double East, double South, double North)> boxes = stackalloc (double, double, double, double)[edges];
        for (var i = 0; i < edges; i++)
        {
            Coordinate a = ring[i], b = ring[i + 1];
            var box = boxes[i] = (Math.Min(a.X, b.X), Math.Max(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.Y, b.Y));
            // A spike or a repeated vertex makes the edges on either side of it touch, so neighbours need no check of their own.
            for (var j = i == edges - 1 ? 1 : 0; j < i - 1; j++)
            {
                var other = boxes[j];
                if ((other.West <= box.East) & (other.East >= box.West) & (other.South <= box.North) & (other.North >= box.South)
                    && !OnOneSide(a, b, ring[j], ring[j + 1]) && !OnOneSide(ring[j], ring[j + 1], a, b))
                {
                    return false;
                }
            }
        }

        return double.IsFinite(polygon.Area);
    }

    /// <summary>
    /// A hole that is larger than its shell was listed in the wrong place, and would leave nothing.
    /// </summary>
    private static IEnumerable<Polygon> Fix(Polygon polygon) =>
        polygon.Holes.Any(hole => hole.EnvelopeInternal.Area > polygon.EnvelopeInternal.Area)
            ? RingNesting.Rebuild([polygon])
            : Dissolve.Parts(GeometryFixer.Fix(polygon));

    private static bool OnOneSide(Coordinate from, Coordinate to, Coordinate first, Coordinate second)
    {
        double dx = to.X - from.X, dy = to.Y - from.Y;
        int Side(Coordinate point)
        {
            double left = dx * (point.Y - from.Y), right = dy * (point.X - from.X);
            return Math.Abs(left - right) > 1e-12 * (Math.Abs(left) + Math.Abs(right)) ? Math.Sign(left - right) : 0;
        }

        return Side(first) * Side(second) > 0;
    }
}
