using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Geo.Overlay;

/// <summary>Where a segment crosses an edge of a <see cref="Cutter"/>.</summary>
/// <param name="OnSegment">From 0 at the segment's start to 1 at its end.</param>
/// <param name="OnCutter">The edge's first vertex, plus the share of the edge before the crossing.</param>
/// <param name="Enters">Whether the segment goes into the cutter there.</param>
internal readonly record struct Crossing(double X, double Y, double OnSegment, double OnCutter, int Edge, bool Enters);

/// <summary>
/// A shape that is being taken out of another. It finds its crossings with a segment by testing all of its vertices at once.
/// An instance belongs to one thread.
/// </summary>
internal sealed class Cutter
{
    public const int MostVertices = 1000;

    private const int Lanes = 4;

    // The sides of their vertices fit the bits of one word.
    private const int EdgesAtOnce = 64 - Lanes;

    private readonly double[] xs = new double[MostVertices + (2 * Lanes)];
    private readonly double[] ys = new double[MostVertices + (2 * Lanes)];
    private readonly bool[] endsRing = new bool[MostVertices];
    private double clearance;

    /// <summary>Of all rings in turn. Each ring's last is its first again.</summary>
    public int Vertices { get; private set; }

    /// <param name="shape">With at most <see cref="MostVertices"/>.</param>
    /// <param name="leastDistance">A vertex this near the line of a segment, or the reverse, may lie on either side.</param>
    public void Load(ShapeInSet shape, double leastDistance)
    {
        var (set, index) = shape;
        clearance = leastDistance;
        Vertices = set.VertexCount(index);
        set.Xs(index).CopyTo(xs);
        set.Ys(index).CopyTo(ys);
        Vector256.Create(xs[Vertices - 1]).CopyTo(xs, Vertices);
        Vector256.Create(ys[Vertices - 1]).CopyTo(ys, Vertices);
        Array.Clear(endsRing, 0, Vertices);
        var starts = set.RingStarts(index);
        foreach (var next in starts[1..])
        {
            endsRing[next - starts[0] - 1] = true;
        }
    }

    public bool EndsRing(int vertex) => endsRing[vertex];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y) Vertex(int vertex) => (xs[vertex], ys[vertex]);

    /// <summary>Adds the segment's crossings to a list, in no particular order.</summary>
    /// <returns>False if rounding might have decided anything.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryCross(in Segment segment, List<Crossing> crossings, out bool startsInside)
    {
        startsInside = false;
        var nearest = Vector256.Create(double.PositiveInfinity);
        for (var first = 0; first < Vertices - 1; first += EdgesAtOnce)
        {
            var edges = Math.Min(EdgesAtOnce, Vertices - 1 - first);
            var onLeft = 0UL;
            for (var vertex = 0; vertex <= edges; vertex += Lanes)
            {
                var sides = SidesOf(segment, first + vertex);
                nearest = Vector256.MinNative(nearest, Vector256.Abs(sides));
                onLeft |= (ulong)sides.ExtractMostSignificantBits() << vertex;
            }

            onLeft = ~onLeft;
            for (var across = (onLeft ^ (onLeft >> 1)) & ((1UL << edges) - 1); across != 0; across &= across - 1)
            {
                var bit = BitOperations.TrailingZeroCount(across);
                var enters = ((onLeft >> bit) & 1) != 0;
                if (!endsRing[first + bit] && !TryEdge(segment, first + bit, enters, crossings, ref startsInside))
                {
                    return false;
                }
            }
        }

        return Vector256.GreaterThanAll(nearest, Vector256.Create(clearance * segment.Size));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> SidesOf(in Segment segment, int firstVertex)
    {
        var across = Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(xs), (nuint)firstVertex) - Vector256.Create(segment.FromX);
        var up = Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(ys), (nuint)firstVertex) - Vector256.Create(segment.FromY);
        return (up * (segment.ToX - segment.FromX)) - (across * (segment.ToY - segment.FromY));
    }

    /// <summary>For an edge that crosses the segment's line. Those that do so behind its start say whether that is inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryEdge(in Segment segment, int vertex, bool enters, List<Crossing> crossings, ref bool startsInside)
    {
        var edge = new Segment(xs[vertex], ys[vertex], xs[vertex + 1], ys[vertex + 1]);
        var start = edge.SideOf(segment.FromX, segment.FromY);
        var end = edge.SideOf(segment.ToX, segment.ToY);
        startsInside ^= (start > 0) == enters;
        if ((start > 0) != (end > 0))
        {
            var along = start / (start - end);
            var from = segment.SideOf(edge.FromX, edge.FromY);
            var to = segment.SideOf(edge.ToX, edge.ToY);
            crossings.Add(new(
                segment.FromX + (along * (segment.ToX - segment.FromX)), segment.FromY + (along * (segment.ToY - segment.FromY)),
                along, vertex + (from / (from - to)), vertex, enters));
        }

        return double.MinNative(Math.Abs(start), Math.Abs(end)) > clearance * edge.Size;
    }
}
