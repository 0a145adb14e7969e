using System.Runtime.CompilerServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Finds the chains in a list of edges: those that follow each other north, end to end. Edges are
/// listed around their rings, so a chain runs forward in the list on one side, and back on the other.
/// An instance belongs to one thread.
/// </summary>
internal sealed class Chains
{
    private double[] bottoms = [];
    private int[] firstEdges = [];

    public static int StepNorth(in Edge edge) => (2 * (edge.Winding > 0 ? 1 : 0)) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Join(ReadOnlySpan<Edge> edges, int lower, int upper)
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

    /// <summary>The position of each chain's first edge, from the south. Valid until the next call.</summary>
    public ReadOnlySpan<int> Starts(ReadOnlySpan<Edge> edges)
    {
        if (bottoms.Length < edges.Length)
        {
            bottoms = new double[2 * edges.Length];
            firstEdges = new int[2 * edges.Length];
        }

        var count = 0;
        for (var i = 0; i < edges.Length; i++)
        {
            bottoms[count] = edges[i].Bottom;
            firstEdges[count] = i;
            count += Join(edges, i - StepNorth(edges[i]), i) ? 0 : 1;
        }

        bottoms.AsSpan(0, count).Sort(firstEdges.AsSpan(0, count));
        return firstEdges.AsSpan(0, count);
    }
}
