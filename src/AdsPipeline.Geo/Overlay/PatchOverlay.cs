using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Reduces patches that may overlap to outlines that do not. Where patches overlap, the highest
/// share counts. An instance belongs to one thread.
/// </summary>
/// <param name="earlier">Ground that is not new; null if all of it is.</param>
internal sealed class PatchOverlay(ShapeSet shapes, IReadOnlyList<ShapeInSet>? earlier = null)
{
    private const int EarlierLayer = 0;

    private readonly BoxIndex? earlierIndex =
        earlier is { Count: > 0 } ? new BoxIndex(earlier.Select(shape => shape.Box)) : null;

    private readonly Outline outline = new();
    private readonly SlabSweep sweep = new();
    private readonly PileReducer piles = new();
    private readonly WestWall wall = new();
    private readonly List<Patch> cluster = [];
    private readonly List<int> nearEarlier = [];
    private readonly List<ShapeInSet> layerShapes = [];
    private readonly List<double> layerShares = [];
    private readonly List<Edge> edges = [];
    private readonly List<Divide> divides = [];

    public Measures Total(IEnumerable<Patch> patches) =>
        Measures.Sum(Outlines(patches).Select(part => part.Total()));

    /// <summary>One outline for each cluster of patches, valid until the next is asked for.</summary>
    /// <param name="isWanted">False for the box of a cluster that may be skipped.</param>
    public IEnumerable<Outline> Outlines(IEnumerable<Patch> patches, Func<BoundingBox, bool>? isWanted = null)
    {
        var areas = patches.Where(patch => shapes.HasArea(patch.Shape) && !shapes.Boxes[patch.Shape].IsEmpty).ToList();
        foreach (var members in BoxClusters.Find(areas.ConvertAll(patch => shapes.Boxes[patch.Shape])))
        {
            var box = BoundingBox.Empty;
            cluster.Clear();
            foreach (var member in members)
            {
                cluster.Add(areas[member]);
                box = box.Union(shapes.Boxes[areas[member].Shape]);
            }

            if (isWanted?.Invoke(box) != false)
            {
                TraceCluster(box);
                yield return outline;
            }
        }
    }

    private static Measures PerUnitArea(double share, bool isNew) => double.IsNaN(share)
        ? new(1, 0, 1, isNew ? 1 : 0)
        : new(1, share, 0, isNew ? 1 : 0);

    private Measures PerUnitArea(Covering covering) =>
        covering.Layer == 0 ? default : PerUnitArea(layerShares[covering.Layer - 1], !covering.HasBaseLayer);

    private void TraceCluster(BoundingBox box)
    {
        edges.Clear();
        AddEarlier(box);
        if (cluster is [var only] && edges.Count == 0)
        {
            outline.Trace(shapes, only.Shape, PerUnitArea(only.Share, isNew: true));
            return;
        }

        AddLayers();
        sweep.Run(edges, layerShares.Count + 1, divides);
        outline.Start(box);
        foreach (ref readonly var divide in CollectionsMarshal.AsSpan(divides))
        {
            var jump = PerUnitArea(divide.West) - PerUnitArea(divide.East);
            outline.Add(new Border(divide.XBottom, divide.Bottom, divide.XTop, divide.Top, jump));
        }
    }

    /// <summary>One layer for each share, rising from the unrated.</summary>
    private void AddLayers()
    {
        // NaN sorts first, and equals itself, in these two methods of double.
        cluster.Sort(static (a, b) => a.Share.CompareTo(b.Share));
        layerShares.Clear();
        layerShapes.Clear();
        for (var i = 0; i < cluster.Count; i++)
        {
            layerShapes.Add(new ShapeInSet(shapes, cluster[i].Shape));
            if (i + 1 == cluster.Count || !cluster[i + 1].Share.Equals(cluster[i].Share))
            {
                layerShares.Add(cluster[i].Share);
                piles.AddEdges(CollectionsMarshal.AsSpan(layerShapes), layerShares.Count, edges);
                layerShapes.Clear();
            }
        }
    }

    /// <summary>Earlier shapes matter only inside the box, so their other edges are left out.</summary>
    private void AddEarlier(BoundingBox box)
    {
        if (earlierIndex is null)
        {
            return;
        }

        earlierIndex.Find(box, nearEarlier);
        layerShapes.Clear();
        foreach (var index in nearEarlier)
        {
            layerShapes.Add(earlier![index]);
        }

        piles.AddEdges(CollectionsMarshal.AsSpan(layerShapes), EarlierLayer, edges);
        var all = CollectionsMarshal.AsSpan(edges);
        var kept = 0;
        foreach (var edge in all)
        {
            if (edge.Top <= box.South || edge.Bottom >= box.North || edge.West > box.East)
            {
                continue;
            }

            if (edge.East < box.West)
            {
                wall.Add(edge with { Bottom = Math.Max(edge.Bottom, box.South), Top = Math.Min(edge.Top, box.North) });
            }
            else
            {
                all[kept++] = edge;
            }
        }

        CollectionsMarshal.SetCount(edges, kept);
        wall.MoveTo(box.West - 1, edges);
    }
}
