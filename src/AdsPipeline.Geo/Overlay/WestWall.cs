using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Replaces edges that lie west of the ground being swept by a few upright ones. From that ground
/// only their net winding at each height can be seen, and most of it cancels.
/// </summary>
internal sealed class WestWall
{
    private readonly List<Edge> chains = [];
    private readonly List<Step> steps = [];

    public void Add(in Edge edge)
    {
        // Edges come in the order of their rings, so most carry on from the one before.
        if (chains.Count > 0)
        {
            ref var last = ref CollectionsMarshal.AsSpan(chains)[^1];
            if (last.Layer == edge.Layer && last.Winding == edge.Winding
                && (last.Top == edge.Bottom || last.Bottom == edge.Top))
            {
                last = last with { Bottom = Math.Min(last.Bottom, edge.Bottom), Top = Math.Max(last.Top, edge.Top) };
                return;
            }
        }

        chains.Add(edge);
    }

    /// <summary>Adds the wall's edges to a list, and starts afresh.</summary>
    public void MoveTo(double x, List<Edge> edges)
    {
        foreach (var chain in chains)
        {
            steps.Add(new Step(chain.Layer, chain.Bottom, chain.Winding));
            steps.Add(new Step(chain.Layer, chain.Top, -chain.Winding));
        }

        steps.Sort(static (a, b) => a.Layer != b.Layer ? a.Layer.CompareTo(b.Layer) : a.Y.CompareTo(b.Y));
        var winding = 0;
        for (var i = 0; i < steps.Count - 1; i++)
        {
            winding += steps[i].Change;
            if (winding != 0 && steps[i + 1].Y > steps[i].Y)
            {
                edges.Add(new Edge(x, steps[i].Y, x, steps[i + 1].Y, winding, steps[i].Layer));
            }
        }

        chains.Clear();
        steps.Clear();
    }

    private readonly record struct Step(int Layer, double Y, int Change);
}
