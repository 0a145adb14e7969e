using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Equal strips side by side. In their own axes, x along and y across, a strip's share of a polygon is the integral of x dy
/// over the boundary within it (Green's theorem), so nothing is clipped and no geometry is built.
/// </summary>
internal sealed class ParallelStrips : IZones
{
    // Sums that should cancel leave rounding, and the runs test must see an untouched strip as exactly zero.
    private const double NegligibleSquareMetres = 1e-5;

    private readonly Coordinate corner;
    private readonly double alongX, alongY, acrossX, acrossY, width, length;
    private readonly int count;

    /// <param name="corner">Where strip 0 starts; the others lie to its north, or east for strips that run due north.</param>
    /// <param name="bearing">Degrees clockwise from grid north, from 0 up to 180.</param>
    public ParallelStrips(Coordinate corner, double bearing, double width, double length, int count)
    {
        (this.corner, this.width, this.length, this.count) = (corner, width, length, count);
        (alongX, alongY) = double.SinCosPi(bearing / 180);
        (acrossX, acrossY) = bearing == 0 ? (1, 0) : (-alongY, alongX);
        Outlines = [.. Enumerable.Range(0, count).Select(strip => Wkb.Factory.CreatePolygon(
            [At(0, strip * width), At(length, strip * width), At(length, (strip + 1) * width),
                At(0, (strip + 1) * width), At(0, strip * width)]))];
    }

    public IReadOnlyList<Geometry> Outlines { get; }

    public Coordinate At(double along, double across) =>
        new(corner.X + (along * alongX) + (across * acrossX), corner.Y + (along * alongY) + (across * acrossY));

    public (double Along, double Across) ToAxes(Coordinate point)
    {
        double x = point.X - corner.X, y = point.Y - corner.Y;
        return ((x * alongX) + (y * alongY), (x * acrossX) + (y * acrossY));
    }

    public (double Total, double[] ByZone) Footprint(IReadOnlyList<Geometry> polygons)
    {
        var (total, byZone) = (0.0, new double[count]);
        var sweep = new UnionSweep();
        List<Edge> edges = [], boundary = [];
        List<(int Zone, double Area)> parts = [];
        foreach (var cluster in BoxClusters.Find([.. polygons.Select(polygon => polygon.EnvelopeInternal)]))
        {
            edges.Clear();
            foreach (var index in cluster)
            {
                AddEdges(polygons[index], edges);
            }

            var outline = edges;
            if (cluster.Count > 1 && !sweep.TryFindBoundary(CollectionsMarshal.AsSpan(edges), outline = boundary))
            {
                boundary.Clear();
                AddEdges(Dissolve.Union([.. cluster.Select(index => polygons[index])]), boundary);
            }

            total += Integrate(outline, parts);
            foreach (var (zone, area) in parts)
            {
                byZone[zone] += area;
            }
        }

        return (total, byZone);
    }

    public List<(int Zone, double Area)> Split(Geometry polygon)
    {
        List<Edge> edges = new(polygon.NumPoints);
        List<(int, double)> parts = new(2);
        AddEdges(polygon, edges);
        Integrate(edges, parts);
        return parts;
    }

    public int Locate(Coordinate point)
    {
        var (along, across) = ToAxes(point);
        return along >= 0 && along <= length && across >= 0 && across <= count * width ? Math.Min(count - 1, (int)(across / width)) : -1;
    }

    private void AddEdges(Geometry polygon, List<Edge> edges)
    {
        var handedness = Math.Sign((alongX * acrossY) - (alongY * acrossX));
        foreach (var (ring, winding) in PolygonRings.Of(polygon))
        {
            var (x0, y0) = ToAxes(ring[0]);
            for (var i = 1; i < ring.Length; i++)
            {
                var (x1, y1) = ToAxes(ring[i]);
                if (y0 != y1)
                {
                    edges.Add(y0 < y1 ? new Edge(x0, y0, x1, y1, winding * handedness) : new Edge(x1, y1, x0, y0, -winding * handedness));
                }

                (x0, y0) = (x1, y1);
            }
        }
    }

    /// <summary>Returns the area inside a boundary, and lists its parts by strip.</summary>
    private double Integrate(List<Edge> boundary, List<(int Zone, double Area)> parts)
    {
        parts.Clear();
        if (boundary.Count == 0)
        {
            return 0;
        }

        double bottom = double.PositiveInfinity, top = double.NegativeInfinity, total = 0;
        // Measuring x from the boundary itself keeps the terms small.
        var origin = boundary[0].XBottom;
        foreach (var edge in CollectionsMarshal.AsSpan(boundary))
        {
            (bottom, top) = (Math.Min(bottom, edge.Bottom), Math.Max(top, edge.Top));
            total += edge.Winding * (edge.Top - edge.Bottom) * (edge.XBottom - origin + (edge.XTop - origin)) / 2;
        }

        int first = StripOf(bottom), strips = StripOf(top) - first + 1;
        var areas = strips <= 64 ? stackalloc double[strips] : new double[strips];
        origin = Math.Clamp(origin, 0, length);
        foreach (var edge in CollectionsMarshal.AsSpan(boundary))
        {
            for (int strip = StripOf(edge.Bottom), last = StripOf(edge.Top); strip <= last; strip++)
            {
                double from = Math.Max(edge.Bottom, strip * width), to = Math.Min(edge.Top, (strip + 1) * width);
                if (to > from)
                {
                    areas[strip - first] += edge.Winding * (to - from) * (MeanWithinEnds(edge.XAt(from), edge.XAt(to)) - origin);
                }
            }
        }

        for (var i = 0; i < strips; i++)
        {
            if (areas[i] > NegligibleSquareMetres)
            {
                parts.Add((first + i, areas[i]));
            }
        }

        return total;
    }

    private int StripOf(double across) => (int)Math.Clamp(across / width, 0, count - 1);

    /// <summary>The mean of x from a to b, with x held between the strips' two ends.</summary>
    private double MeanWithinEnds(double a, double b)
    {
        double low = Math.Min(a, b), high = Math.Max(a, b), from = Math.Clamp(low, 0, length), to = Math.Clamp(high, 0, length);
        return from == to || (from == low && to == high)
            ? (from + to) / 2
            : (((to - from) * (from + to) / 2) + (Math.Max(0, high - length) * length)) / (high - low);
    }
}
