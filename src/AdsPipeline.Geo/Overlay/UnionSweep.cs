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
/// Each of the <see cref="Chains"/> of edges keeps one place in that order.
/// No topology is decided, so rounding can only move a sliver's area, and shared edges cancel.
/// An instance belongs to one thread.
/// </summary>
internal sealed class UnionSweep
{
    private readonly Chains chains = new();
    private readonly List<double> crossings = [];
    private SweptEdge[] active = new SweptEdge[16];
    private int activeCount;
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
        activeCount = 0;
        var starts = chains.Starts(edges);
        var y = 0.0;
        var lowestTop = double.PositiveInfinity;
        while (!starts.IsEmpty || activeCount > 0)
        {
            y = activeCount == 0 ? edges[starts[0]].Bottom : y;
            for (; !starts.IsEmpty && edges[starts[0]].Bottom <= y; starts = starts[1..])
            {
                Insert(edges[starts[0]], starts[0]);
                lowestTop = double.MinNative(lowestTop, edges[starts[0]].Top);
            }

            var nextStart = starts.IsEmpty ? double.PositiveInfinity : edges[starts[0]].Bottom;
            if (!orderHasChanged && lowestTop < nextStart)
            {
                (y, lowestTop) = PassPlainVertices(edges, y, nextStart);
            }

            var stop = double.MinNative(nextStart, lowestTop);
            CrossSlab(y, stop);
            y = stop;
            lowestTop = y < lowestTop ? lowestTop : PassVertices(edges, y);
        }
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

        active[place] = default;
        active[place].Follow(edge, index);
        orderHasChanged = true;
    }

    /// <summary>
    /// Most stops only bend one chain. This passes them with no branch that depends on which, up to
    /// the first where a chain starts, ends or crosses another.
    /// </summary>
    private (double Y, double LowestTop) PassPlainVertices(ReadOnlySpan<Edge> all, double y, double nextStart)
    {
        var edges = active.AsSpan(0, activeCount);
        while (true)
        {
            var stop = double.PositiveInfinity;
            var lowest = 0;
            for (var i = 0; i < edges.Length; i++)
            {
                lowest += (i - lowest) * (edges[i].Edge.Top < stop ? 1 : 0);
                stop = double.MinNative(stop, edges[i].Edge.Top);
            }

            var west = double.NegativeInfinity;
            var leastGap = 0.0;
            foreach (ref readonly var edge in edges)
            {
                var x = edge.XAlong(stop);
                leastGap = double.MinNative(leastGap, x - west);
                west = x;
            }

            ref var bent = ref edges[lowest];
            if (stop >= nextStart || leastGap < 0 || !Chains.Join(all, bent.Index, bent.Next))
            {
                foreach (ref var edge in edges)
                {
                    edge.X = edge.XAt(y);
                }

                return (y, stop);
            }

            Close(bent, stop);
            bent.Follow(all[bent.Next], bent.Next);
            y = stop;
        }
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
                if (!Chains.Join(all, edge.Index, edge.Next))
                {
                    Remove(i--);
                    continue;
                }

                edge.Follow(all[edge.Next], edge.Next);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(in SweptEdge edge, double y)
    {
        if (edge.West.Code != edge.East.Code && y > edge.Since && edge.Edge.XBottom > wall)
        {
            divides.Add(new Divide(edge.XAt(edge.Since), edge.Since, edge.XAt(y), y, edge.West, edge.East));
        }
    }
}
