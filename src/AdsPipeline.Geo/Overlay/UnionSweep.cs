using System.Runtime.CompilerServices;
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
/// A ring's edges that follow each other north form a chain, which keeps one place in that order.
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
    private bool orderHasChanged;

    /// <summary>Adds the divides to a list.</summary>
    /// <param name="layers">More than the highest layer of any edge.</param>
    /// <param name="wallX">Edges at or west of this count as cover, but give no divides.</param>
    public void Run(ReadOnlySpan<Edge> edges, int layers, double wallX, List<Divide> found)
    {
        divides = found;
        wall = wallX;
        depths = depths.Length < layers ? new int[layers] : depths;
        var chains = SortChainsByBottom(edges);
        activeCount = 0;
        var next = 0;
        var y = 0.0;
        var lowestTop = double.PositiveInfinity;
        while (next < chains || activeCount > 0)
        {
            y = activeCount == 0 ? bottoms[next] : y;
            for (; next < chains && bottoms[next] <= y; next++)
            {
                ref readonly var edge = ref edges[order[next]];
                Insert(edge, order[next]);
                lowestTop = double.MinNative(lowestTop, edge.Top);
            }

            var stop = next < chains ? double.MinNative(bottoms[next], lowestTop) : lowestTop;
            CrossSlab(y, stop);
            y = stop;
            lowestTop = y < lowestTop ? lowestTop : PassVertices(edges, y);
        }
    }

    /// <summary>Edges are listed around their rings, so a chain runs forward in the list on one side, and back on the other.</summary>
    private static int StepNorth(in Edge edge) => edge.Winding > 0 ? 1 : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreChained(ReadOnlySpan<Edge> edges, int lower, int upper)
    {
        if ((uint)lower >= (uint)edges.Length || (uint)upper >= (uint)edges.Length)
        {
            return false;
        }

        ref readonly var below = ref edges[lower];
        ref readonly var above = ref edges[upper];
        return (below.Top == above.Bottom) & (below.XTop == above.XBottom)
            & (below.Winding == above.Winding) & (below.Layer == above.Layer);
    }

    /// <summary>Returns how many there are.</summary>
    private int SortChainsByBottom(ReadOnlySpan<Edge> edges)
    {
        if (bottoms.Length < edges.Length)
        {
            bottoms = new double[2 * edges.Length];
            order = new int[2 * edges.Length];
        }

        var chains = 0;
        for (var i = 0; i < edges.Length; i++)
        {
            bottoms[chains] = edges[i].Bottom;
            order[chains] = i;
            chains += AreChained(edges, i - StepNorth(edges[i]), i) ? 0 : 1;
        }

        bottoms.AsSpan(0, chains).Sort(order.AsSpan(0, chains));
        return chains;
    }

    private void Insert(in Edge edge, int index)
    {
        if (activeCount == active.Length)
        {
            Array.Resize(ref active, 2 * activeCount);
        }

        var slope = edge.Slope;
        var place = activeCount++;
        while (place > 0 && active[place - 1].IsEastOf(edge.XBottom, slope))
        {
            active[place] = active[place - 1];
            place--;
        }

        active[place] = new Active { Edge = edge, Index = index, Slope = slope, X = edge.XBottom };
        orderHasChanged = true;
    }

    private void CrossSlab(double bottom, double top)
    {
        crossings.Clear();
        SortAt(top, bottom, findCrossings: true);
        if (crossings.Count == 0)
        {
            if (orderHasChanged)
            {
                MarkSides(bottom);
            }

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
                orderHasChanged = true;
            }
        }
    }

    private void MarkSides(double y)
    {
        var edges = active.AsSpan(0, activeCount);
        var depth = depths;
        var highest = 0;
        orderHasChanged = false;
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

    /// <summary>Replaces each edge that ends here by the next of its chain, if any. Returns the lowest top.</summary>
    private double PassVertices(ReadOnlySpan<Edge> all, double y)
    {
        var lowestTop = double.PositiveInfinity;
        for (var i = 0; i < activeCount; i++)
        {
            ref var edge = ref active[i];
            if (edge.Edge.Top <= y)
            {
                Close(edge, y);
                var next = edge.Index + StepNorth(edge.Edge);
                if (!AreChained(all, edge.Index, next))
                {
                    Remove(i--);
                    continue;
                }

                edge.Edge = all[next];
                edge.Index = next;
                edge.Slope = all[next].Slope;
                edge.Since = y;
            }

            lowestTop = double.MinNative(lowestTop, edge.Edge.Top);
        }

        return lowestTop;
    }

    private void Remove(int place)
    {
        active.AsSpan((place + 1)..activeCount).CopyTo(active.AsSpan(place));
        activeCount--;
        orderHasChanged = true;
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
        public int Index;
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
