using System.IO.MemoryMappedFiles;

namespace AdsPipeline.Geo.Overlay;

/// <summary>Reads some shapes of a <see cref="ShapeSet"/> that was written to a file, without loading the others' vertices.</summary>
internal static class StoredShapes
{
    /// <summary>Leaves the file at the end of the set.</summary>
    /// <returns>The shapes with an area whose boxes matter, and the place among them of each stored shape, or -1.</returns>
    public static (ShapeSet Shapes, int[] Places) ReadSome(FileStream file, Func<BoundingBox, bool> matters)
    {
        var firstRing = file.ReadArray<int>();
        var firstVertex = file.ReadArray<int>();
        var boxes = file.ReadArray<BoundingBox>();
        var xsAt = file.SkipArray<double>();
        var ysAt = file.SkipArray<double>();

        var places = new int[boxes.Length];
        var kept = new List<int>();
        List<int> newFirstRing = [0];
        List<int> newFirstVertex = [0];
        for (var shape = 0; shape < boxes.Length; shape++)
        {
            places[shape] = -1;
            if (firstRing[shape + 1] > firstRing[shape] && matters(boxes[shape]))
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

        using var map = MemoryMappedFile.CreateFromFile(file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        using var view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        double[] Ordinates(long storedAt)
        {
            var ordinates = GC.AllocateUninitializedArray<double>(newFirstVertex[^1]);
            for (var i = 0; i < kept.Count; i++)
            {
                var offset = storedAt + ((long)firstVertex[firstRing[kept[i]]] * sizeof(double));
                var target = ordinates.AsSpan(newFirstVertex[newFirstRing[i]]..newFirstVertex[newFirstRing[i + 1]]);
                view.SafeMemoryMappedViewHandle.ReadSpan((ulong)offset, target);
            }

            return ordinates;
        }

        var shapes = new ShapeSet([.. newFirstRing], [.. newFirstVertex], Ordinates(xsAt), Ordinates(ysAt), [.. kept.Select(shape => boxes[shape])]);
        return (shapes, places);
    }
}
