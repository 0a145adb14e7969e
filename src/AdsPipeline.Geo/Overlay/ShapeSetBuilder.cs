using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Overlay;

/// <summary>Gathers valid polygons, and points, into a <see cref="ShapeSet"/>.</summary>
/// <param name="expectedVertices">Room is made for so many at the start.</param>
internal sealed class ShapeSetBuilder(int expectedVertices)
{
    private readonly List<int> firstRing = [0];
    private readonly List<int> firstVertex = [0];
    private readonly List<double> xs = new(expectedVertices);
    private readonly List<double> ys = new(expectedVertices);
    private readonly List<BoundingBox> boxes = [];

    public void Add(Geometry shape)
    {
        var box = BoundingBox.Of(shape.EnvelopeInternal);
        foreach (var (ring, winding) in PolygonRings.Of(shape))
        {
            foreach (var vertex in ring)
            {
                // The library's box is that of the shells, which rounding may let a hole pass.
                box = box.Union(BoundingBox.Of(vertex.X, vertex.Y));
                xs.Add(vertex.X);
                ys.Add(vertex.Y);
            }

            EndRing(reverse: winding < 0);
        }

        EndShape(box);
    }

    /// <summary>A shape of one ring is copied without making an object for each vertex.</summary>
    public void AddWkb(byte[] wkb)
    {
        var ordinates = Wkb.OrdinatesOfOneRing(wkb);
        if (ordinates.IsEmpty)
        {
            Add(Wkb.Read(wkb));
            return;
        }

        var box = BoundingBox.Empty;
        for (var i = 0; i < ordinates.Length; i += 2)
        {
            xs.Add(ordinates[i]);
            ys.Add(ordinates[i + 1]);
            box = box.Union(BoundingBox.Of(ordinates[i], ordinates[i + 1]));
        }

        EndRing(reverse: PolygonRings.WindingOf(ordinates) < 0);
        EndShape(box);
    }

    public ShapeSet Build() => new([.. firstRing], [.. firstVertex], [.. xs], [.. ys], [.. boxes]);

    private void EndRing(bool reverse)
    {
        if (reverse)
        {
            CollectionsMarshal.AsSpan(xs)[firstVertex[^1]..].Reverse();
            CollectionsMarshal.AsSpan(ys)[firstVertex[^1]..].Reverse();
        }

        firstVertex.Add(xs.Count);
    }

    private void EndShape(BoundingBox box)
    {
        firstRing.Add(firstVertex.Count - 1);
        boxes.Add(box);
    }
}
