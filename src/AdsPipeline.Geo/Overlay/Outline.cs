using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>A straight piece of boundary across which what is measured changes. It is not level.</summary>
/// <param name="Jump">The measures of a unit of area just west of it, less those just east.</param>
internal readonly record struct Border(double XBottom, double Bottom, double XTop, double Top, Measures Jump)
{
    public double XAt(double y) => XBottom + ((XTop - XBottom) * ((y - Bottom) / (Top - Bottom)));
}

/// <summary>
/// Overlapping patches reduced to loose borders. Along any level line the jumps add up to zero, so
/// by Green's theorem the areas in any strip, zone or cell are sums over the borders. It is filled
/// again for each cluster of patches, and belongs to one thread.
/// </summary>
internal sealed class Outline
{
    private static readonly Measures Unrated = new(1, 0, 1, 1);

    private readonly List<Border> borders = [];
    private readonly List<Edge> edges = [];
    private BandIndex? bands;
    private Measures? total;

    public BoundingBox Box { get; private set; }

    public ReadOnlySpan<Border> Borders => CollectionsMarshal.AsSpan(borders);

    /// <summary>The borders by their heights, indexed when first asked for.</summary>
    public BandIndex Bands => bands ??= new BandIndex(borders.ConvertAll(border => (border.Bottom, border.Top)));

    public void Start(BoundingBox box)
    {
        borders.Clear();
        bands = null;
        total = null;
        Box = box;
    }

    public void Add(in Border border) => borders.Add(border);

    /// <summary>Becomes the outline of one unrated shape.</summary>
    public void Trace(ShapeSet shapes, int shape) => Trace(shapes, shape, Unrated);

    /// <param name="inside">The measures of a unit of the shape's area.</param>
    public void Trace(ShapeSet shapes, int shape, Measures inside)
    {
        Start(shapes.Boxes[shape]);
        if (Box.IsEmpty)
        {
            return;
        }

        edges.Clear();
        shapes.AddEdges(shape, 0, edges);
        foreach (ref readonly var edge in CollectionsMarshal.AsSpan(edges))
        {
            borders.Add(new Border(edge.XBottom, edge.Bottom, edge.XTop, edge.Top, inside * edge.Winding));
        }
    }

    /// <summary>Keeps only what lies in a band that reaches it, and returns itself.</summary>
    public Outline CutTo(LevelBand band)
    {
        if (Box.South >= band.South && Box.North <= band.North)
        {
            return this;
        }

        Border[] whole = [.. borders];
        Start(Box with { South = Math.Max(Box.South, band.South), North = Math.Min(Box.North, band.North) });
        foreach (var border in whole)
        {
            var bottom = Math.Max(border.Bottom, band.South);
            var top = Math.Min(border.Top, band.North);
            if (top > bottom)
            {
                Add(new Border(border.XAt(bottom), bottom, border.XAt(top), top, border.Jump));
            }
        }

        return this;
    }

    /// <summary>Ask only once every border has been added.</summary>
    public Measures Total() => total ??= SumBorders();

    private Measures SumBorders()
    {
        // Measuring x from the outline itself keeps the terms small.
        var origin = Box.West;
        Measures sum = default;
        foreach (ref readonly var border in Borders)
        {
            var meanX = (border.XBottom - origin + (border.XTop - origin)) / 2;
            sum += border.Jump * ((border.Top - border.Bottom) * meanX);
        }

        return sum.WithoutRounding();
    }
}
