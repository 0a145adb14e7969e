using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo;

internal static class PolygonRings
{
    /// <summary>Every ring of a geometry's polygons. Winding is 1 where the polygon lies to the ring's left, and -1 otherwise.</summary>
    public static List<(Coordinate[] Ring, int Winding)> Of(Geometry geometry)
    {
        var rings = new List<(Coordinate[], int)>(1);
        Collect(geometry, rings);
        return rings;
    }

    /// <summary>The winding of a polygon's only ring, given as the x and y of each vertex in turn.</summary>
    public static int WindingOf(ReadOnlySpan<double> ring)
    {
        var twiceTheArea = 0.0;
        for (var i = 2; i < ring.Length; i += 2)
        {
            twiceTheArea += (ring[i - 2] - ring[0] + (ring[i] - ring[0])) * (ring[i + 1] - ring[i - 1]);
        }

        return twiceTheArea < 0 ? -1 : 1;
    }

    private static void Collect(Geometry geometry, List<(Coordinate[], int)> rings)
    {
        if (geometry is Polygon { IsEmpty: false } polygon)
        {
            rings.Add(Orient(polygon.Shell, 1));
            foreach (var hole in polygon.Holes)
            {
                if (!hole.IsEmpty)
                {
                    rings.Add(Orient(hole, -1));
                }
            }
        }
        else if (geometry is GeometryCollection parts)
        {
            foreach (var part in parts.Geometries)
            {
                Collect(part, rings);
            }
        }
    }

    // The library's signed area is positive for a clockwise ring.
    private static (Coordinate[], int) Orient(LinearRing ring, int side) =>
        (ring.Coordinates, Area.OfRingSigned(ring.Coordinates) > 0 ? -side : side);
}
