using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Equal strips side by side. In their own axes, x along and y across, a strip's share of a polygon is the integral of x dy
/// over the boundary within it (Green's theorem), so nothing is clipped and no geometry is built.
/// </summary>
internal sealed class ParallelStrips : IZones
{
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

    public (double Along, double Across) ToAxes(Coordinate point) => ToAxes(point.X, point.Y);

    public (double Total, double[] ByZone) Footprint(IReadOnlyList<Geometry> polygons) =>
        ZoneOverlay.Footprint(this, polygons);

    public List<(int Zone, double Area)> Split(Geometry polygon) => ZoneOverlay.Split(this, polygon);

    public ShapeSet InOwnAxes(ShapeSet shapes) => shapes.Moved((x, y) =>
    {
        for (var i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = ToAxes(x[i], y[i]);
        }
    });

    public int Locate(Coordinate point)
    {
        var (along, across) = ToAxes(point);
        return along >= 0 && along <= length && across >= 0 && across <= count * width ? Math.Min(count - 1, (int)(across / width)) : -1;
    }

    public void Split(Outline outline, List<(int Zone, Measures Areas)> byZone)
    {
        byZone.Clear();
        if (outline.Box.IsEmpty)
        {
            return;
        }

        var first = StripOf(outline.Box.South);
        var strips = StripOf(outline.Box.North) - first + 1;
        if (IsWithin(outline.Box, first))
        {
            AddIfAny(byZone, first, outline.Total());
            return;
        }

        var areas = strips <= 16 ? stackalloc Measures[strips] : new Measures[strips];
        // Measuring x from the outline itself keeps the terms small.
        var origin = Math.Clamp(outline.Box.West, 0, length);
        foreach (ref readonly var border in outline.Borders)
        {
            var lowest = StripOf(border.Bottom);
            if (IsWithin(outline.Box with { South = border.Bottom, North = border.Top }, lowest))
            {
                areas[lowest - first] += border.Jump * ((border.Top - border.Bottom) * (((border.XBottom + border.XTop) / 2) - origin));
                continue;
            }

            var last = StripOf(border.Top);
            for (var strip = lowest; strip <= last; strip++)
            {
                var from = Math.Max(border.Bottom, strip * width);
                var to = Math.Min(border.Top, (strip + 1) * width);
                if (to > from)
                {
                    var meanX = MeanWithinEnds(border.XAt(from), border.XAt(to)) - origin;
                    areas[strip - first] += border.Jump * ((to - from) * meanX);
                }
            }
        }

        for (var i = 0; i < strips; i++)
        {
            AddIfAny(byZone, first + i, areas[i].WithoutRounding());
        }
    }

    private static void AddIfAny(List<(int Zone, Measures Areas)> byZone, int strip, in Measures areas)
    {
        if (areas.Footprint > 0)
        {
            byZone.Add((strip, areas));
        }
    }

    private bool IsWithin(in BoundingBox box, int strip) =>
        box.West >= 0 && box.East <= length && box.South >= strip * width && box.North <= (strip + 1) * width;

    private (double Along, double Across) ToAxes(double mapX, double mapY)
    {
        var x = mapX - corner.X;
        var y = mapY - corner.Y;
        return ((x * alongX) + (y * alongY), (x * acrossX) + (y * acrossY));
    }

    private int StripOf(double across) => Math.Clamp((int)(across / width), 0, count - 1);

    /// <summary>The mean of x from a to b, with x held between the strips' two ends.</summary>
    private double MeanWithinEnds(double a, double b)
    {
        double low = Math.Min(a, b), high = Math.Max(a, b), from = Math.Clamp(low, 0, length), to = Math.Clamp(high, 0, length);
        return from == to || (from == low && to == high)
            ? (from + to) / 2
            : (((to - from) * (from + to) / 2) + (Math.Max(0, high - length) * length)) / (high - low);
    }
}
