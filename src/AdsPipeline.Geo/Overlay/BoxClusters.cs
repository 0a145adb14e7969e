using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>Groups geometries whose boxes touch, directly or through others. Only within a group can they overlap.</summary>
internal static class BoxClusters
{
    /// <summary>Positions in the list, each group ascending, and the groups in the order of their first members.</summary>
    public static List<List<int>> Find(List<BoundingBox> boxes)
    {
        var parent = Enumerable.Range(0, boxes.Count).ToArray();
        foreach (var members in Bands(boxes))
        {
            var band = CollectionsMarshal.AsSpan(members);
            for (var i = 0; i < band.Length; i++)
            {
                var box = band[i];
                for (var j = i + 1; j < band.Length && band[j].West <= box.East; j++)
                {
                    if (band[j].South <= box.North && band[j].North >= box.South)
                    {
                        int first = Root(parent, box.Index), second = Root(parent, band[j].Index);
                        parent[Math.Max(first, second)] = Math.Min(first, second);
                    }
                }
            }
        }

        var groups = new List<List<int>>();
        var groupOfRoot = new int[boxes.Count];
        for (var i = 0; i < boxes.Count; i++)
        {
            var root = Root(parent, i);
            if (root == i)
            {
                groupOfRoot[i] = groups.Count;
                groups.Add([]);
            }

            groups[groupOfRoot[root]].Add(i);
        }

        return groups;
    }

    /// <summary>East-west bands keep the sweep short: a box is compared only with its neighbours in the same band.</summary>
    /// <returns>Each band's boxes from the west.</returns>
    private static List<Box>[] Bands(List<BoundingBox> boxes)
    {
        if (boxes.Count == 0)
        {
            return [];
        }

        var south = boxes.Min(box => box.South);
        var span = boxes.Max(box => box.North) - south;
        var height = Math.Max(Math.Max(span / Math.Sqrt(boxes.Count), 2 * boxes.Average(box => box.Height)), double.Epsilon);
        var bands = Enumerable.Range(0, (int)(span / height) + 1).Select(_ => new List<Box>()).ToArray();
        int[] fromTheWest = [.. Enumerable.Range(0, boxes.Count)];
        Array.Sort(boxes.Select(box => box.West).ToArray(), fromTheWest);
        foreach (var index in fromTheWest)
        {
            var box = boxes[index];
            for (var band = (int)((box.South - south) / height); band <= (int)((box.North - south) / height); band++)
            {
                bands[band].Add(new Box(box.West, box.East, box.South, box.North, index));
            }
        }

        return bands;
    }

    private static int Root(int[] parent, int index)
    {
        while (parent[index] != index)
        {
            index = parent[index] = parent[parent[index]];
        }

        return index;
    }

    private readonly record struct Box(double West, double East, double South, double North, int Index);
}
