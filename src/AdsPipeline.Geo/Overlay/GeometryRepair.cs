using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;

namespace AdsPipeline.Geo.Overlay;

internal static class GeometryRepair
{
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
            || geometry.GetGeometryN(0) is not Polygon { NumInteriorRings: 0, NumPoints: <= PlainRing.MaxVertices } polygon)
        {
            return false;
        }

        var vertices = polygon.Shell.Coordinates;
        Span<double> ring = stackalloc double[2 * vertices.Length];
        for (var i = 0; i < vertices.Length; i++)
        {
            ring[2 * i] = vertices[i].X;
            ring[(2 * i) + 1] = vertices[i].Y;
        }

        return PlainRing.IsPlainlyValid(ring);
    }

    /// <summary>
    /// A hole that is larger than its shell was listed in the wrong place, and would leave nothing.
    /// </summary>
    private static IEnumerable<Polygon> Fix(Polygon polygon) =>
        polygon.Holes.Any(hole => hole.EnvelopeInternal.Area > polygon.EnvelopeInternal.Area)
            ? RingNesting.Rebuild([polygon])
            : Dissolve.Parts(GeometryFixer.Fix(polygon));
}
