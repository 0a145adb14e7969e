using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// A <see cref="UnionSweep"/> that first cuts a wide cluster into north-south slabs. A sweep's cost
/// for each edge grows with the edges that a level line meets, and slabs keep those few.
/// An instance belongs to one thread.
/// </summary>
internal sealed class SlabSweep
{
    private const int FewestEdgesToCut = 256;
    private const int MostEdgesOnALine = 24;
    private const int MostCuts = 24;

    private readonly UnionSweep sweep = new();
    private readonly WestWall wall = new();

    /// <summary>Fills a list with the divides.</summary>
    /// <param name="layers">More than the highest layer of any edge.</param>
    public void Run(List<Edge> edges, int layers, List<Divide> divides)
    {
        divides.Clear();
        Run(edges, layers, double.NegativeInfinity, MostCuts, divides);
    }

    /// <summary>Where to cut; null if that would not pay.</summary>
    private static double? Middle(ReadOnlySpan<Edge> edges, double wallX)
    {
        if (edges.Length < FewestEdgesToCut)
        {
            return null;
        }

        var south = double.MaxValue;
        var north = double.MinValue;
        var heights = 0.0;
        var middles = 0.0;
        var count = 0;
        foreach (ref readonly var edge in edges)
        {
            if (edge.XBottom > wallX)
            {
                south = double.MinNative(south, edge.Bottom);
                north = double.MaxNative(north, edge.Top);
                heights += edge.Top - edge.Bottom;
                middles += (edge.XBottom + edge.XTop) / 2;
                count++;
            }
        }

        if (count < FewestEdgesToCut || heights <= MostEdgesOnALine * (north - south))
        {
            return null;
        }

        var middle = middles / count;
        var wholeInWest = 0;
        var wholeInEast = 0;
        foreach (ref readonly var edge in edges)
        {
            wholeInWest += edge.XBottom > wallX && edge.East <= middle ? 1 : 0;
            wholeInEast += edge.West > middle ? 1 : 0;
        }

        var helps = wholeInWest > 0 && wholeInEast > 0 && wholeInWest + wholeInEast > count / 2;
        return helps ? middle : null;
    }

    private static (Edge West, Edge East) Cut(in Edge edge, double x)
    {
        var along = (x - edge.XBottom) / (edge.XTop - edge.XBottom);
        var y = Math.Clamp(edge.Bottom + (along * (edge.Top - edge.Bottom)), edge.Bottom, edge.Top);
        var lower = edge with { XTop = x, Top = y };
        var upper = edge with { XBottom = x, Bottom = y };
        return edge.XBottom < x ? (lower, upper) : (upper, lower);
    }

    private static void AddUnlessLevel(in Edge edge, List<Edge> edges)
    {
        if (edge.Top > edge.Bottom)
        {
            edges.Add(edge);
        }
    }

    private void Run(List<Edge> edges, int layers, double wallX, int cutsLeft, List<Divide> divides)
    {
        var all = CollectionsMarshal.AsSpan(edges);
        if (cutsLeft == 0 || Middle(all, wallX) is not { } middle)
        {
            sweep.Run(all, layers, wallX, divides);
            return;
        }

        var west = new List<Edge>(all.Length * 2 / 3);
        var east = new List<Edge>(all.Length * 2 / 3);
        foreach (ref readonly var edge in all)
        {
            if (edge.East <= middle)
            {
                west.Add(edge);
            }
            else if (edge.West >= middle)
            {
                east.Add(edge);
            }
            else
            {
                var parts = Cut(edge, middle);
                AddUnlessLevel(parts.West, west);
                AddUnlessLevel(parts.East, east);
            }
        }

        foreach (ref readonly var edge in CollectionsMarshal.AsSpan(west))
        {
            wall.Add(edge);
        }

        wall.MoveTo(middle - 1, east);
        Run(west, layers, wallX, cutsLeft - 1, divides);
        Run(east, layers, middle - 1, cutsLeft - 1, divides);
    }
}
