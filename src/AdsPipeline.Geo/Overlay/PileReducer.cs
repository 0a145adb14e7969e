using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Lists edges that cover the same ground as some shapes. The crossings in a pile of shapes grow
/// with the square of their number, so piles are halved, and each half is first reduced to the
/// boundary of its union. An instance belongs to one thread.
/// </summary>
internal sealed class PileReducer
{
    private const int FewestShapesToHalve = 8;
    private const double DeepestUnreduced = 6;

    private readonly SlabSweep sweep = new();
    private readonly List<Divide> divides = [];

    /// <param name="shapes">They are reordered.</param>
    public void AddEdges(Span<ShapeInSet> shapes, int layer, List<Edge> edges)
    {
        if (shapes.Length < FewestShapesToHalve)
        {
            foreach (var (set, index) in shapes)
            {
                set.AddEdges(index, layer, edges);
            }

            return;
        }

        var box = BoundingBox.Empty;
        var boxAreas = 0.0;
        foreach (var shape in shapes)
        {
            box = box.Union(shape.Box);
            boxAreas += shape.Box.Width * shape.Box.Height;
        }

        shapes.Sort(box.Width > box.Height ? FromTheWest : FromTheSouth);
        var first = edges.Count;
        AddEdges(shapes[..(shapes.Length / 2)], layer, edges);
        AddEdges(shapes[(shapes.Length / 2)..], layer, edges);
        if (boxAreas > DeepestUnreduced * box.Width * box.Height)
        {
            Reduce(edges, first, layer);
        }
    }

    private static int FromTheWest(ShapeInSet a, ShapeInSet b) =>
        (a.Box.West + a.Box.East).CompareTo(b.Box.West + b.Box.East);

    private static int FromTheSouth(ShapeInSet a, ShapeInSet b) =>
        (a.Box.South + a.Box.North).CompareTo(b.Box.South + b.Box.North);

    private void Reduce(List<Edge> edges, int first, int layer)
    {
        sweep.Run(edges[first..].ConvertAll(edge => edge with { Layer = 1 }), layers: 2, divides);
        CollectionsMarshal.SetCount(edges, first);
        foreach (var divide in divides)
        {
            var winding = divide.West.Layer - divide.East.Layer;
            edges.Add(new Edge(divide.XBottom, divide.Bottom, divide.XTop, divide.Top, winding, layer));
        }
    }
}
