using System.Runtime.CompilerServices;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>Gives the answers of the library's distance test, which for two plain polygons allocates for every pair of edges.</summary>
internal static class Proximity
{
    public static bool IsWithin(Geometry one, Geometry other, double distance)
    {
        if (one is not Polygon { NumInteriorRings: 0 } first || other is not Polygon { NumInteriorRings: 0 } second)
        {
            return DistanceOp.IsWithinDistance(one, other, distance);
        }

        return SimplePointInAreaLocator.ContainsPointInPolygon(first.Coordinate, second)
            || SimplePointInAreaLocator.ContainsPointInPolygon(second.Coordinate, first)
            || AreEdgesWithin(first.Shell.Coordinates, second.Shell.Coordinates, second.EnvelopeInternal, distance);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreEdgesWithin(Coordinate[] ring, Coordinate[] other, Envelope otherBox, double distance)
    {
        for (var end = 1; end < ring.Length; end++)
        {
            var (from, to) = (ring[end - 1], ring[end]);
            var west = Math.Min(from.X, to.X) - distance;
            var east = Math.Max(from.X, to.X) + distance;
            var south = Math.Min(from.Y, to.Y) - distance;
            var north = Math.Max(from.Y, to.Y) + distance;
            if (east < otherBox.MinX || west > otherBox.MaxX || north < otherBox.MinY || south > otherBox.MaxY)
            {
                continue;
            }

            for (var otherEnd = 1; otherEnd < other.Length; otherEnd++)
            {
                var (a, b) = (other[otherEnd - 1], other[otherEnd]);
                var isApart = (a.X < west && b.X < west) || (a.X > east && b.X > east)
                    || (a.Y < south && b.Y < south) || (a.Y > north && b.Y > north);
                if (!isApart && DistanceComputer.SegmentToSegment(from, to, a, b) <= distance)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
