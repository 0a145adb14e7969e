using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// One polygon of a zone, indexed for measuring outlines within it. Along a level line, two sets of
/// stretches overlap by the signed sum, over each pair of their ends, of the more western end. So
/// the area of an intersection is a sum over pairs of edges, and nothing is clipped. Thread-safe.
/// </summary>
internal sealed class ZonePart
{
    // Beyond this many borders, finding those at the zone's height beats looking at all of them.
    private const int MostBordersUnindexed = 512;

    private readonly Edge[] edges;
    private readonly BandIndex bands;

    public ZonePart(int zone, ShapeSet shapes, int shape)
    {
        var all = new List<Edge>();
        shapes.AddEdges(shape, 0, all, withLevel: true);
        Zone = zone;
        Box = shapes.Boxes[shape];
        edges = [.. all];
        bands = new BandIndex(all.ConvertAll(edge => (edge.Bottom, edge.Top)));
    }

    public int Zone { get; }

    public BoundingBox Box { get; }

    /// <summary>A point on a boundary between two polygons is in only one of them.</summary>
    /// <param name="near">A list to work in.</param>
    public bool Contains(double x, double y, List<int> near)
    {
        bands.Find(y, y, near);
        var depth = 0;
        foreach (var index in CollectionsMarshal.AsSpan(near))
        {
            ref readonly var edge = ref edges[index];
            depth -= edge.Bottom <= y && y < edge.Top && edge.XAt(y) <= x ? edge.Winding : 0;
        }

        return depth > 0;
    }

    public bool HasOnBoundary(double x, double y, List<int> near)
    {
        bands.Find(y, y, near);
        return near.Select(index => edges[index]).Any(edge =>
            edge.Bottom <= y && y <= edge.Top && edge.West <= x && x <= edge.East
            && (edge.Bottom == edge.Top || edge.XAt(y) == x));
    }

    /// <summary>The outline's measures within this polygon.</summary>
    /// <param name="near">A list to work in.</param>
    public Measures Measure(Outline outline, List<int> near)
    {
        var box = outline.Box;
        if (!BoundaryMayCross(box, near))
        {
            return Contains(box.West, box.South, near) ? outline.Total() : default;
        }

        var borders = outline.Borders;
        Measures sum = default;
        if (borders.Length > MostBordersUnindexed && box.Height > 2 * Box.Height)
        {
            var level = new List<int>();
            outline.Bands.Find(Box.South, Box.North, level);
            foreach (var index in level)
            {
                sum += borders[index].Jump * AreaWestOf(borders[index], box.West, near);
            }
        }
        else
        {
            foreach (ref readonly var border in borders)
            {
                sum += border.Jump * AreaWestOf(border, box.West, near);
            }
        }

        return sum.WithoutRounding();
    }

    /// <summary>The mean of the lesser of two values that each change evenly.</summary>
    private static double MeanOfLesser(double aFrom, double aTo, double bFrom, double bTo)
    {
        var most = double.MaxNative(aFrom - bFrom, aTo - bTo);
        var least = double.MinNative(aFrom - bFrom, aTo - bTo);
        return least >= 0 ? (bFrom + bTo) / 2
            : most <= 0 ? (aFrom + aTo) / 2
            : (aFrom + aTo - (most * most / (most - least))) / 2;
    }

    private bool BoundaryMayCross(in BoundingBox box, List<int> near)
    {
        bands.Find(box.South, box.North, near);
        foreach (var index in CollectionsMarshal.AsSpan(near))
        {
            ref readonly var edge = ref edges[index];
            if (box.Touches(new BoundingBox(edge.West, edge.Bottom, edge.East, edge.Top)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The polygon's area west of a border, but for a part that cancels over an outline.</summary>
    /// <param name="origin">The west of the outline. Edges beyond it add the same for every border.</param>
    private double AreaWestOf(in Border border, double origin, List<int> near)
    {
        if (border.Top <= Box.South || border.Bottom >= Box.North)
        {
            return 0;
        }

        bands.Find(border.Bottom, border.Top, near);
        var area = 0.0;
        foreach (var index in CollectionsMarshal.AsSpan(near))
        {
            ref readonly var edge = ref edges[index];
            var from = double.MaxNative(edge.Bottom, border.Bottom);
            var to = double.MinNative(edge.Top, border.Top);
            if (to > from && edge.East > origin)
            {
                area += edge.Winding * (to - from) * MeanOfLesser(
                    border.XAt(from) - origin, border.XAt(to) - origin,
                    edge.XAt(from) - origin, edge.XAt(to) - origin);
            }
        }

        return area;
    }
}
