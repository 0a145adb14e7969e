using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>What covers a spot: its highest layer above 0, if any, and whether layer 0 does too.</summary>
internal readonly record struct Covering(int Code)
{
    /// <summary>0 where no layer above 0 covers the spot.</summary>
    public int Layer => Code >> 1;

    public bool HasBaseLayer => (Code & 1) != 0;

    public static Covering Of(int layer, bool hasBaseLayer) =>
        new(layer == 0 ? 0 : (layer << 1) | (hasBaseLayer ? 1 : 0));
}

/// <summary>A piece of an edge whose two sides are covered differently.</summary>
internal readonly record struct Divide(
    double XBottom, double Bottom, double XTop, double Top, Covering West, Covering East);

/// <summary>
/// Finds the pieces of polygons' edges across which their <see cref="Covering"/> changes, without
/// building any polygon. A line sweeps north and stops at every vertex and crossing. Between stops
/// the edges keep their order, and counting windings from the west tells what covers each gap.
/// No topology is decided, so rounding can only move a sliver's area, and shared edges cancel.
/// An instance belongs to one thread.
/// </summary>
internal sealed class UnionSweep
{
    private readonly List<double> crossings = [];
    private Active[] active = new Active[16];
    private int activeCount;
    private double[] bottoms = [];
    private int[] order = [];
    private int[] depths = [];
    private List<Divide> divides = [];
    private double wall;

    /// <summary>Adds the divides to a list.</summary>
    /// <param name="layers">More than the highest layer of any edge.</param>
    /// <param name="wallX">Edges at or west of this count as cover, but give no divides.</param>
    public void Run(ReadOnlySpan<Edge> edges, int layers, double wallX, List<Divide> found)
    {
        divides = found;
        wall = wallX;
        depths = depths.Length < layers ? new int[layers] : depths;
        SortByBottom(edges);
        activeCount = 0;
        var next = 0;
        var y = 0.0;
        var lowestTop = double.PositiveInfinity;
        while (next < edges.Length || activeCount > 0)
        {
            y = activeCount == 0 ? bottoms[next] : y;
            while (next < edges.Length && bottoms[next] <= y)
            {
                ref readonly var edge = ref edges[order[next++]];
                Insert(edge);
                lowestTop = double.MinNative(lowestTop, edge.Top);
            }

            var stop = next < edges.Length ? double.MinNative(bottoms[next], lowestTop) : lowestTop;
            CrossSlab(y, stop);
            y = stop;
            lowestTop = y < lowestTop ? lowestTop : RemoveEnded(y);
        }
    }

    private void SortByBottom(ReadOnlySpan<Edge> edges)
    {
        if (bottoms.Length < edges.Length)
        {
            bottoms = new double[2 * edges.Length];
            order = new int[2 * edges.Length];
        }

        for (var i = 0; i < edges.Length; i++)
        {
            bottoms[i] = edges[i].Bottom;
            order[i] = i;
        }

        bottoms.AsSpan(0, edges.Length).Sort(order.AsSpan(0, edges.Length));
    }

    private void Insert(in Edge edge)
    {
        if (activeCount == active.Length)
        {
            Array.Resize(ref active, 2 * activeCount);
        }

        var slope = (edge.XTop - edge.XBottom) / (edge.Top - edge.Bottom);
        var place = activeCount++;
        while (place > 0 && active[place - 1].IsEastOf(edge.XBottom, slope))
        {
            active[place] = active[place - 1];
            place--;
        }

        active[place] = new Active { Edge = edge, Slope = slope, X = edge.XBottom };
    }

    private void CrossSlab(double bottom, double top)
    {
        crossings.Clear();
        SortAt(top, bottom, findCrossings: true);
        if (crossings.Count == 0)
        {
            MarkSides(bottom);
            return;
        }

        crossings.Add(top);
        crossings.Sort();
        foreach (var crossing in CollectionsMarshal.AsSpan(crossings))
        {
            if (crossing > bottom)
            {
                SortAt((bottom + crossing) / 2, bottom, findCrossings: false);
                MarkSides(bottom);
                bottom = crossing;
            }
        }

        SortAt(top, bottom, findCrossings: false);
    }

    /// <summary>
    /// An insertion sort, since the order seldom changes. Each pair that it swaps has crossed since
    /// <paramref name="from"/>.
    /// </summary>
    private void SortAt(double y, double from, bool findCrossings)
    {
        var edges = active.AsSpan(0, activeCount);
        for (var i = 0; i < edges.Length; i++)
        {
            edges[i].Before = edges[i].X;
            edges[i].X = edges[i].XAt(y);
            for (var j = i; j > 0 && edges[j - 1].X > edges[j].X; j--)
            {
                var gapBefore = edges[j].Before - edges[j - 1].Before;
                if (findCrossings && gapBefore > 0)
                {
                    var gapAfter = edges[j - 1].X - edges[j].X;
                    crossings.Add(Math.Min(y, from + ((y - from) * (gapBefore / (gapBefore + gapAfter)))));
                }

                (edges[j - 1], edges[j]) = (edges[j], edges[j - 1]);
            }
        }
    }

    private void MarkSides(double y)
    {
        var edges = active.AsSpan(0, activeCount);
        var depth = depths;
        var highest = 0;
        Covering west = default;
        foreach (ref var edge in edges)
        {
            var layer = edge.Edge.Layer;
            depth[layer] -= edge.Edge.Winding;
            highest = Math.Max(highest, layer);
            while (highest > 0 && depth[highest] <= 0)
            {
                highest--;
            }

            var east = Covering.Of(highest, depth[0] > 0);
            if (west.Code != edge.West.Code || east.Code != edge.East.Code)
            {
                Close(edge, y);
                edge.West = west;
                edge.East = east;
                edge.Since = y;
            }

            west = east;
        }

        // The edges of a slab need not close their polygons in the east.
        foreach (ref var edge in edges)
        {
            depth[edge.Edge.Layer] = 0;
        }
    }

    /// <summary>Returns the lowest top of the edges that go on.</summary>
    private double RemoveEnded(double y)
    {
        var edges = active.AsSpan(0, activeCount);
        var lowestTop = double.PositiveInfinity;
        var kept = 0;
        for (var i = 0; i < edges.Length; i++)
        {
            if (edges[i].Edge.Top <= y)
            {
                Close(edges[i], y);
                continue;
            }

            lowestTop = double.MinNative(lowestTop, edges[i].Edge.Top);
            if (kept != i)
            {
                edges[kept] = edges[i];
            }

            kept++;
        }

        activeCount = kept;
        return lowestTop;
    }

    private void Close(in Active edge, double y)
    {
        if (edge.West.Code != edge.East.Code && y > edge.Since && edge.Edge.XBottom > wall)
        {
            divides.Add(new Divide(edge.XAt(edge.Since), edge.Since, edge.XAt(y), y, edge.West, edge.East));
        }
    }

    private struct Active
    {
        public Edge Edge;
        public double Slope;

        // Where the edge meets the sweep line now, and where it did at the stop before.
        public double X;
        public double Before;

        // Its two sides, and the height from which they have been so.
        public Covering West;
        public Covering East;
        public double Since;

        public readonly double XAt(double y) =>
            y == Edge.Top ? Edge.XTop : Edge.XBottom + (Slope * (y - Edge.Bottom));

        public readonly bool IsEastOf(double x, double slope) => X > x || (X == x && Slope > slope);
    }
}
