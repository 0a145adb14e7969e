using System.Numerics;

namespace AdsPipeline.Geo;

/// <summary>
/// Measures a closed ring that is given as pairs of x and y. Nearly every feature of a survey is one such ring, and
/// making a geometry of it would cost more than all else that is done to it.
/// </summary>
internal static class PlainRing
{
    // Above this, comparing every pair of edges is slower than the library's indexed check.
    public const int MaxVertices = 512;

    /// <summary>The terms are added in the library's order, so that it gives the very same number.</summary>
    public static double Area(ReadOnlySpan<double> ring)
    {
        var twice = 0.0;
        for (var x = 2; x < ring.Length - 2; x += 2)
        {
            twice += (ring[x] - ring[0]) * (ring[x - 1] - ring[x + 3]);
        }

        return Math.Abs(twice / 2);
    }

    public static double LongestEdge(ReadOnlySpan<double> ring)
    {
        var square = 0.0;
        for (var x = 2; x < ring.Length; x += 2)
        {
            var east = ring[x] - ring[x - 2];
            var north = ring[x + 1] - ring[x - 1];
            square = double.MaxNative(square, (east * east) + (north * north));
        }

        return Math.Sqrt(square);
    }

    /// <summary>True if its edges are clearly apart, as those of most sketched polygons are. False means unknown.</summary>
    public static bool IsPlainlyValid(ReadOnlySpan<double> ring)
    {
        var edges = (ring.Length / 2) - 1;
        if (edges is < 4 or >= MaxVertices)
        {
            return false;
        }

        var lanes = Vector<double>.Count;
        Span<double> west = stackalloc double[edges + lanes];
        Span<double> east = stackalloc double[edges + lanes];
        Span<double> south = stackalloc double[edges + lanes];
        Span<double> north = stackalloc double[edges + lanes];
        for (var i = 0; i < edges; i++)
        {
            west[i] = double.MinNative(ring[2 * i], ring[(2 * i) + 2]);
            east[i] = double.MaxNative(ring[2 * i], ring[(2 * i) + 2]);
            south[i] = double.MinNative(ring[(2 * i) + 1], ring[(2 * i) + 3]);
            north[i] = double.MaxNative(ring[(2 * i) + 1], ring[(2 * i) + 3]);
        }

        // The lanes past the last edge meet nothing.
        west[edges..].Fill(double.PositiveInfinity);

        // A spike or a repeated vertex makes the edges on either side of it touch, so neighbours need no check.
        for (var i = 0; i < edges - 2; i++)
        {
            var end = i == 0 ? edges - 1 : edges;
            for (var first = i + 2; first < end; first += lanes)
            {
                var boxesMeet = Vector.LessThanOrEqual(new Vector<double>(west[first..]), new(east[i]))
                    & Vector.GreaterThanOrEqual(new Vector<double>(east[first..]), new(west[i]))
                    & Vector.LessThanOrEqual(new Vector<double>(south[first..]), new(north[i]))
                    & Vector.GreaterThanOrEqual(new Vector<double>(north[first..]), new(south[i]));
                if (boxesMeet != Vector<long>.Zero && MayTouch(ring, i, first, Math.Min(lanes, end - first), boxesMeet))
                {
                    return false;
                }
            }
        }

        return double.IsFinite(Area(ring));
    }

    private static bool MayTouch(ReadOnlySpan<double> ring, int edge, int first, int count, Vector<long> boxesMeet)
    {
        var one = ring.Slice(2 * edge, 4);
        for (var lane = 0; lane < count; lane++)
        {
            var other = ring.Slice(2 * (first + lane), 4);
            if (boxesMeet[lane] != 0 && !IsOnOneSide(other, one) && !IsOnOneSide(one, other))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsOnOneSide(ReadOnlySpan<double> edge, ReadOnlySpan<double> line) =>
        Side(edge[0], edge[1], line) * Side(edge[2], edge[3], line) > 0;

    /// <summary>0 where rounding could decide it.</summary>
    private static int Side(double x, double y, ReadOnlySpan<double> line)
    {
        var left = (line[2] - line[0]) * (y - line[1]);
        var right = (line[3] - line[1]) * (x - line[0]);
        return Math.Abs(left - right) > 1e-12 * (Math.Abs(left) + Math.Abs(right)) ? Math.Sign(left - right) : 0;
    }
}
