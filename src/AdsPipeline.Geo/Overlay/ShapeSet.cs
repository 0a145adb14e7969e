using System.Collections.Immutable;
using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <summary>Moves points in place.</summary>
internal delegate void PointMove(Span<double> x, Span<double> y);

/// <summary>One shape of a set.</summary>
internal readonly record struct ShapeInSet(ShapeSet Set, int Index)
{
    public BoundingBox Box => Set.Boxes[Index];
}

/// <summary>
/// Valid polygons in flat arrays, each ring with the interior on its left. A point has a box but
/// no rings. Immutable and thread-safe.
/// </summary>
internal sealed class ShapeSet
{
    private readonly int[] firstRing;
    private readonly int[] firstVertex;
    private readonly double[] xs;
    private readonly double[] ys;
    private readonly BoundingBox[] boxes;

    /// <summary>Use <see cref="ShapeSetBuilder"/>.</summary>
    internal ShapeSet(int[] firstRing, int[] firstVertex, double[] xs, double[] ys, BoundingBox[] boxes)
    {
        this.firstRing = firstRing;
        this.firstVertex = firstVertex;
        this.xs = xs;
        this.ys = ys;
        this.boxes = boxes;
    }

    public int Count => boxes.Length;

    public ImmutableArray<BoundingBox> Boxes => ImmutableCollectionsMarshal.AsImmutableArray(boxes);

    public static ShapeSet Of(IReadOnlyList<Geometry> shapes)
    {
        var builder = new ShapeSetBuilder(shapes.Sum(shape => shape.NumPoints));
        foreach (var shape in shapes)
        {
            builder.Add(shape);
        }

        return builder.Build();
    }

    /// <summary>All but the vertices, for <see cref="StoredShapes"/>.</summary>
    public void WriteIndex(Stream file)
    {
        file.WriteArray(firstRing);
        file.WriteArray(firstVertex);
        file.WriteArray(boxes);
    }

    public bool HasArea(int shape) => firstRing[shape + 1] > firstRing[shape];

    public int VertexCount(int shape) => firstVertex[firstRing[shape + 1]] - firstVertex[firstRing[shape]];

    /// <summary>Of each of a shape's rings in turn. A ring's last vertex is its first again.</summary>
    public ReadOnlySpan<double> Xs(int shape) => xs.AsSpan(firstVertex[firstRing[shape]], VertexCount(shape));

    /// <inheritdoc cref="Xs"/>
    public ReadOnlySpan<double> Ys(int shape) => ys.AsSpan(firstVertex[firstRing[shape]], VertexCount(shape));

    /// <summary>Where each of a shape's rings starts among the set's vertices, and then where the last one ends.</summary>
    public ReadOnlySpan<int> RingStarts(int shape) => firstVertex.AsSpan(firstRing[shape]..(firstRing[shape + 1] + 1));

    /// <summary>Every shape as an unrated patch.</summary>
    public Patch[] AsPatches() => [.. Enumerable.Range(0, Count).Select(shape => new Patch(shape))];

    /// <summary>
    /// The shapes in other coordinates, which may be mirrored. Points, and shapes with a vertex
    /// that becomes NaN, get an empty box, and so count in no overlay.
    /// </summary>
    public ShapeSet Moved(PointMove move)
    {
        double[] newXs = [.. xs];
        double[] newYs = [.. ys];
        move(newXs, newYs);
        var newBoxes = new BoundingBox[Count];
        for (var shape = 0; shape < Count; shape++)
        {
            var vertices = firstVertex[firstRing[shape]]..firstVertex[firstRing[shape + 1]];
            newBoxes[shape] = BoxOf(newXs.AsSpan(vertices), newYs.AsSpan(vertices));
            if (TwiceTheArea(shape, newXs, newYs) < 0)
            {
                for (var ring = firstRing[shape]; ring < firstRing[shape + 1]; ring++)
                {
                    newXs.AsSpan(VerticesOf(ring)).Reverse();
                    newYs.AsSpan(VerticesOf(ring)).Reverse();
                }
            }
        }

        return new(firstRing, firstVertex, newXs, newYs, newBoxes);
    }

    /// <summary>The same shapes with vertices added along longer edges, so that those can bend when moved.</summary>
    public ShapeSet WithEdgesUpTo(double length)
    {
        const int MostPieces = 2000;
        var newXs = new List<double>(xs.Length);
        var newYs = new List<double>(ys.Length);
        var starts = new int[firstVertex.Length];
        for (var ring = 0; ring < starts.Length - 1; ring++)
        {
            for (var i = firstVertex[ring]; i < firstVertex[ring + 1]; i++)
            {
                var edge = i == firstVertex[ring] ? 0 : double.Hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]);
                var pieces = Math.Min(MostPieces, Math.Ceiling(edge / length));
                for (var piece = 1; piece < pieces; piece++)
                {
                    newXs.Add(double.Lerp(xs[i - 1], xs[i], piece / pieces));
                    newYs.Add(double.Lerp(ys[i - 1], ys[i], piece / pieces));
                }

                newXs.Add(xs[i]);
                newYs.Add(ys[i]);
            }

            starts[ring + 1] = newXs.Count;
        }

        return new(firstRing, starts, [.. newXs], [.. newYs], boxes);
    }

    /// <param name="order">The shapes to take, by their places in this set.</param>
    public ShapeSet InOrder(int[] order)
    {
        var newXs = GC.AllocateUninitializedArray<double>(order.Sum(VertexCount));
        var newYs = GC.AllocateUninitializedArray<double>(newXs.Length);
        List<int> newFirstRing = [0];
        List<int> newFirstVertex = [0];
        foreach (var shape in order)
        {
            var start = newFirstVertex[^1];
            Xs(shape).CopyTo(newXs.AsSpan(start));
            Ys(shape).CopyTo(newYs.AsSpan(start));
            var starts = RingStarts(shape);
            foreach (var next in starts[1..])
            {
                newFirstVertex.Add(start + next - starts[0]);
            }

            newFirstRing.Add(newFirstVertex.Count - 1);
        }

        return new([.. newFirstRing], [.. newFirstVertex], newXs, newYs, Array.ConvertAll(order, shape => boxes[shape]));
    }

    /// <summary>Adds a shape's edges in the order of its rings.</summary>
    /// <param name="withLevel">Whether to add level edges too, which bound no area in a sweep.</param>
    public void AddEdges(int shape, int layer, List<Edge> edges, bool withLevel = false)
    {
        var count = edges.Count;
        CollectionsMarshal.SetCount(edges, count + firstVertex[firstRing[shape + 1]] - firstVertex[firstRing[shape]]);
        var all = CollectionsMarshal.AsSpan(edges);
        for (var ring = firstRing[shape]; ring < firstRing[shape + 1]; ring++)
        {
            ReadOnlySpan<double> x = xs.AsSpan(VerticesOf(ring));
            ReadOnlySpan<double> y = ys.AsSpan(VerticesOf(ring));
            for (var i = 1; i < x.Length; i++)
            {
                // Whether an edge rises cannot be predicted, so it picks the ends without a branch.
                var rises = y[i - 1] < y[i] ? 1 : 0;
                var bottom = i - rises;
                var top = i - 1 + rises;
                all[count] = new Edge(x[bottom], y[bottom], x[top], y[top], (2 * rises) - 1, layer);
                count += withLevel || y[i - 1] != y[i] ? 1 : 0;
            }
        }

        CollectionsMarshal.SetCount(edges, count);
    }

    private static BoundingBox BoxOf(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var box = BoundingBox.Empty;
        for (var i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(x[i] + y[i]))
            {
                return BoundingBox.Empty;
            }

            box = box.Union(BoundingBox.Of(x[i], y[i]));
        }

        return box;
    }

    private Range VerticesOf(int ring) => firstVertex[ring]..firstVertex[ring + 1];

    private double TwiceTheArea(int shape, double[] x, double[] y)
    {
        var sum = 0.0;
        for (var ring = firstRing[shape]; ring < firstRing[shape + 1]; ring++)
        {
            var origin = x[firstVertex[ring]];
            for (var i = firstVertex[ring] + 1; i < firstVertex[ring + 1]; i++)
            {
                sum += (x[i - 1] - origin + (x[i] - origin)) * (y[i] - y[i - 1]);
            }
        }

        return sum;
    }
}
