namespace AdsPipeline.Engine.FeatureServices;

/// <summary>
/// Sorts a flat list of rings into polygons with holes. Outer rings should run clockwise and holes the other way,
/// but not all do, so position decides: a ring directly inside an outer ring is a hole, and one in a hole an island.
/// </summary>
internal static class RingNesting
{
    /// <param name="paths">Closed rings, as x, y, x, y and so on.</param>
    public static List<List<double[]>> Polygons(List<double[]> paths)
    {
        if (paths.Count <= 1)
        {
            return paths.Count == 0 ? [] : [paths];
        }

        var rings = paths.Select(path => new Ring(path)).OrderByDescending(ring => Math.Abs(ring.SignedArea)).ToList();
        var polygons = new List<List<double[]>>();
        foreach (var (index, ring) in rings.Index())
        {
            // The search runs towards larger rings, so it finds the smallest that holds this one.
            var parent = index == 0 ? -1 : rings.FindLastIndex(index - 1, larger => larger.Holds(ring));
            if (parent >= 0 && rings[parent].Polygon is { } polygon)
            {
                polygon.Add(ring.Path);
            }
            else
            {
                ring.Polygon = [ring.Path];
                polygons.Add(ring.Polygon);
            }
        }

        return polygons;
    }

    private sealed class Ring
    {
        private readonly double west = double.MaxValue;
        private readonly double south = double.MaxValue;
        private readonly double east = double.MinValue;
        private readonly double north = double.MinValue;

        public Ring(double[] path)
        {
            Path = path;
            for (var i = 2; i < path.Length; i += 2)
            {
                west = Math.Min(west, path[i]);
                east = Math.Max(east, path[i]);
                south = Math.Min(south, path[i + 1]);
                north = Math.Max(north, path[i + 1]);
                SignedArea += (path[i - 2] - path[i]) * (path[i - 1] + path[i + 1] - (2 * path[1])) / 2;
            }
        }

        public double[] Path { get; }

        public double SignedArea { get; }

        /// <summary>The polygon that this ring bounds; null for a hole.</summary>
        public List<double[]>? Polygon { get; set; }

        public bool Holds(Ring other)
        {
            if (other.west < west || other.east > east || other.south < south || other.north > north)
            {
                return false;
            }

            // Rings that wind alike may be outer rings that overlap, so then every vertex must be inside.
            var windsAgainst = Math.Sign(SignedArea) != Math.Sign(other.SignedArea);
            var inside = 0;
            var outside = 0;
            for (var i = 2; i < other.Path.Length; i += 2)
            {
                var side = SideOf(other.Path[i], other.Path[i + 1]);
                inside += side > 0 ? 1 : 0;
                outside += side < 0 ? 1 : 0;
                // A vertex that touches the ring can be rounded to either side, so one vertex does not settle it.
                if (windsAgainst ? Math.Abs(inside - outside) >= 3 : outside > 0)
                {
                    break;
                }
            }

            return windsAgainst ? inside >= outside : inside > 0 && outside == 0;
        }

        /// <summary>1 inside, -1 outside and 0 on the ring.</summary>
        private int SideOf(double x, double y)
        {
            var isInside = false;
            for (var i = 2; i < Path.Length; i += 2)
            {
                var (x0, y0) = (Path[i - 2] - x, Path[i - 1] - y);
                var (x1, y1) = (Path[i] - x, Path[i + 1] - y);
                var cross = (x0 * y1) - (x1 * y0);
                if (cross == 0 && x0 * x1 <= 0 && y0 * y1 <= 0)
                {
                    return 0;
                }

                var crossesEastOfPoint = (y0 > 0) != (y1 > 0) && (cross > 0) == (y1 > y0);
                isInside ^= crossesEastOfPoint;
            }

            return isInside ? 1 : -1;
        }
    }
}
