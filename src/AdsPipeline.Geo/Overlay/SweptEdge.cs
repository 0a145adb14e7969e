namespace AdsPipeline.Geo.Overlay;

/// <summary>The edge of a chain that the line of a <see cref="UnionSweep"/> is crossing.</summary>
internal struct SweptEdge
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

    /// <summary>Where the chain's next edge stands in the list, if it has one.</summary>
    public readonly int Next => Index + Chains.StepNorth(Edge);

    /// <summary>Goes on along an edge, from its bottom.</summary>
    public void Follow(in Edge edge, int index)
    {
        Edge = edge;
        Index = index;
        Slope = edge.Slope;
        X = edge.XBottom;
        Since = edge.Bottom;
    }

    public readonly double XAt(double y) => y == Edge.Top ? Edge.XTop : XAlong(y);

    /// <summary>Without a branch, and so off by rounding at the top.</summary>
    public readonly double XAlong(double y) => Edge.XBottom + (Slope * (y - Edge.Bottom));

    public readonly bool IsEastOf(double x, double slope) => X > x || (X == x && Slope > slope);
}
