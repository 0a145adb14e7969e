using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>A straight piece of boundary that is not level.</summary>
/// <param name="Winding">1 where the polygon lies to the west, -1 where it lies to the east.</param>
internal readonly record struct Edge(double XBottom, double Bottom, double XTop, double Top, int Winding)
{
    public double XAt(double y) => XBottom + ((XTop - XBottom) * ((y - Bottom) / (Top - Bottom)));
}

/// <summary>
/// Finds the pieces of polygons' edges that bound their union, without building it. A line sweeps north and stops at every vertex
/// and crossing; between stops the edges keep their order, and counting windings from the west tells which are outermost.
/// No topology is decided, so rounding can only move a sliver's area, and shared edges cancel. An instance belongs to one thread.
/// </summary>
internal sealed class UnionSweep
{
    // Past this many steps an edge, as in a deep pile on one spot, a cascaded union is cheaper.
    private const long StepsPerEdge = 2_000;

    private readonly List<Active> active = [];
    private readonly List<double> crossings = [];
    private double[] bottoms = [];
    private long stepsLeft;

    /// <summary>Fills <paramref name="boundary"/>, reordering <paramref name="edges"/>. False if it gave up.</summary>
    public bool TryFindBoundary(Span<Edge> edges, List<Edge> boundary)
    {
        if (bottoms.Length < edges.Length)
        {
            bottoms = new double[2 * edges.Length];
        }

        for (var i = 0; i < edges.Length; i++)
        {
            bottoms[i] = edges[i].Bottom;
        }

        bottoms.AsSpan(0, edges.Length).Sort(edges);
        active.Clear();
        boundary.Clear();
        stepsLeft = StepsPerEdge * edges.Length;
        var (next, y) = (0, 0.0);
        while ((next < edges.Length || active.Count > 0) && stepsLeft > 0)
        {
            y = active.Count == 0 ? edges[next].Bottom : y;
            while (next < edges.Length && edges[next].Bottom <= y)
            {
                Insert(edges[next++]);
            }

            var stop = next < edges.Length ? edges[next].Bottom : double.PositiveInfinity;
            foreach (ref var edge in CollectionsMarshal.AsSpan(active))
            {
                stop = edge.Edge.Top < stop ? edge.Edge.Top : stop;
            }

            CrossSlab(y, stop, boundary);
            RemoveEnded(y = stop, boundary);
        }

        return stepsLeft > 0;
    }

    private static void Close(ref Active edge, double y, List<Edge> boundary)
    {
        if (edge.IsOutermost && y > edge.Since)
        {
            boundary.Add(new Edge(edge.Edge.XAt(edge.Since), edge.Since, edge.Edge.XAt(y), y, edge.Edge.Winding));
        }
    }

    private void Insert(Edge edge)
    {
        var edges = CollectionsMarshal.AsSpan(active);
        var slope = (edge.XTop - edge.XBottom) / (edge.Top - edge.Bottom);
        var place = edges.Length;
        while (place > 0 && (edges[place - 1].X > edge.XBottom || (edges[place - 1].X == edge.XBottom && edges[place - 1].Slope > slope)))
        {
            place--;
        }

        active.Insert(place, new Active { Edge = edge, Slope = slope, X = edge.XBottom });
    }

    private void CrossSlab(double bottom, double top, List<Edge> boundary)
    {
        crossings.Clear();
        SortAt(top, bottom, findCrossings: true);
        if (crossings.Count == 0)
        {
            MarkOutermost(bottom, boundary);
            return;
        }

        crossings.Add(top);
        crossings.Sort();
        foreach (var crossing in crossings)
        {
            if (crossing > bottom && stepsLeft > 0)
            {
                SortAt((bottom + crossing) / 2, bottom, findCrossings: false);
                MarkOutermost(bottom, boundary);
                bottom = crossing;
            }
        }

        SortAt(top, bottom, findCrossings: false);
    }

    /// <summary>
    /// An insertion sort, since the order seldom changes. Each pair that it swaps has crossed since <paramref name="from"/>.
    /// </summary>
    private void SortAt(double y, double from, bool findCrossings)
    {
        var edges = CollectionsMarshal.AsSpan(active);
        stepsLeft -= edges.Length;
        for (var i = 0; i < edges.Length && stepsLeft > 0; i++)
        {
            edges[i].Before = edges[i].X;
            edges[i].X = y == edges[i].Edge.Top
                ? edges[i].Edge.XTop
                : edges[i].Edge.XBottom + (edges[i].Slope * (y - edges[i].Edge.Bottom));
            for (var j = i; j > 0 && edges[j - 1].X > edges[j].X; j--, stepsLeft -= 4)
            {
                if (findCrossings && edges[j].Before - edges[j - 1].Before is > 0 and var gap)
                {
                    crossings.Add(Math.Min(y, from + ((y - from) * (gap / (gap + (edges[j - 1].X - edges[j].X))))));
                }

                (edges[j - 1], edges[j]) = (edges[j], edges[j - 1]);
            }
        }
    }

    private void MarkOutermost(double y, List<Edge> boundary)
    {
        var depth = 0;
        foreach (ref var edge in CollectionsMarshal.AsSpan(active))
        {
            var wasInside = depth > 0;
            depth -= edge.Edge.Winding;
            if ((wasInside != depth > 0) != edge.IsOutermost)
            {
                Close(ref edge, y, boundary);
                (edge.IsOutermost, edge.Since) = (!edge.IsOutermost, y);
            }
        }
    }

    private void RemoveEnded(double y, List<Edge> boundary)
    {
        var edges = CollectionsMarshal.AsSpan(active);
        var kept = 0;
        for (var i = 0; i < edges.Length; i++)
        {
            if (edges[i].Edge.Top <= y)
            {
                Close(ref edges[i], y, boundary);
            }
            else if (kept++ != i)
            {
                edges[kept - 1] = edges[i];
            }
        }

        CollectionsMarshal.SetCount(active, kept);
    }

    private struct Active
    {
        public Edge Edge;
        public double Slope, X, Before, Since;
        public bool IsOutermost;
    }
}
