using System.Runtime.CompilerServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>A <see cref="ShapeSet"/> in a work file. The vertices come last, so that some shapes can be read without the others'.</summary>
internal static class StoredShapes
{
    public static void Write(Stream file, ShapeSet shapes)
    {
        var starts = new long[shapes.Count + 1];
        for (var shape = 0; shape < shapes.Count; shape++)
        {
            var (xs, ys) = PackingOf(shapes.Boxes[shape]);
            starts[shape + 1] = starts[shape] + xs.BytesFor(shapes.VertexCount(shape)) + ys.BytesFor(shapes.VertexCount(shape));
        }

        shapes.WriteIndex(file);
        file.WriteArray(starts);
        var buffer = Array.Empty<byte>();
        for (var shape = 0; shape < shapes.Count; shape++)
        {
            var (xs, ys) = PackingOf(shapes.Boxes[shape]);
            var length = checked((int)(starts[shape + 1] - starts[shape]));
            buffer = buffer.Length < length + PackedOrdinates.Overrun ? new byte[length + PackedOrdinates.Overrun] : buffer;
            xs.Write(shapes.Xs(shape), buffer);
            ys.Write(shapes.Ys(shape), buffer.AsSpan((int)xs.BytesFor(shapes.VertexCount(shape))));
            file.Write(buffer, 0, length);
        }

        file.Write(new byte[PackedOrdinates.Overrun]);
    }

    /// <summary>Leaves the file at the end of the set.</summary>
    /// <param name="matters">Picks among the shapes that have an area, by their boxes; null for every shape, points too.</param>
    /// <returns>Those shapes, and the place among them of each stored shape, or -1.</returns>
    public static (ShapeSet Shapes, int[] Places) Read(FileStream file, Func<BoundingBox, bool>? matters)
    {
        var firstRing = file.ReadArray<int>();
        var firstVertex = file.ReadArray<int>();
        var boxes = file.ReadArray<BoundingBox>();
        var starts = file.ReadArray<long>();

        var places = new int[boxes.Length];
        var kept = new List<int>();
        List<int> newFirstRing = [0];
        List<int> newFirstVertex = [0];
        for (var shape = 0; shape < boxes.Length; shape++)
        {
            places[shape] = -1;
            if (matters is null || (firstRing[shape + 1] > firstRing[shape] && matters(boxes[shape])))
            {
                places[shape] = kept.Count;
                kept.Add(shape);
                for (var ring = firstRing[shape]; ring < firstRing[shape + 1]; ring++)
                {
                    newFirstVertex.Add(newFirstVertex[^1] + firstVertex[ring + 1] - firstVertex[ring]);
                }

                newFirstRing.Add(newFirstVertex.Count - 1);
            }
        }

        var xs = GC.AllocateUninitializedArray<double>(newFirstVertex[^1]);
        var ys = GC.AllocateUninitializedArray<double>(newFirstVertex[^1]);
        var origin = file.Position;
        using var mapped = new MappedFile(file);
        for (var place = 0; place < kept.Count; place++)
        {
            var range = newFirstVertex[newFirstRing[place]]..newFirstVertex[newFirstRing[place + 1]];
            var shape = kept[place];
            var packed = mapped.Bytes(origin + starts[shape], (int)(starts[shape + 1] - starts[shape]) + PackedOrdinates.Overrun);
            Unpack(packed, boxes[shape], xs.AsSpan(range), ys.AsSpan(range));
        }

        file.Position += starts[^1] + PackedOrdinates.Overrun;
        return (new ShapeSet([.. newFirstRing], [.. newFirstVertex], xs, ys, [.. kept.Select(shape => boxes[shape])]), places);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (PackedOrdinates Xs, PackedOrdinates Ys) PackingOf(in BoundingBox box) =>
        (new(box.West, box.East), new(box.South, box.North));

    private static void Unpack(ReadOnlySpan<byte> packed, in BoundingBox box, Span<double> xs, Span<double> ys)
    {
        var packing = PackingOf(box);
        packing.Xs.Read(packed, xs);
        packing.Ys.Read(packed[(int)packing.Xs.BytesFor(xs.Length)..], ys);
    }
}
