namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Reduces patches that may overlap to outlines that do not. Where patches overlap, the highest
/// share counts. An instance belongs to one thread.
/// </summary>
/// <param name="earlier">Ground that is not new; null if all of it is.</param>
internal sealed class PatchOverlay(ShapeSet shapes, IReadOnlyList<ShapeInSet>? earlier = null)
{
    private readonly EarlierGround ground = new(earlier ?? []);
    private readonly Outline outline = new();
    private readonly List<Patch> cluster = [];

    /// <summary>Setting others reuses the working space.</summary>
    public ShapeSet Shapes { get; set; } = shapes;

    private ClusterSubtraction Subtraction => field ??= new(ground);

    private ClusterSweep Sweep => field ??= new(ground);

    public Measures Total(IEnumerable<Patch> patches) =>
        Measures.Sum(Outlines(patches).Select(part => part.Total()));

    /// <summary>One outline for each cluster of patches, valid until the next is asked for.</summary>
    /// <param name="isWanted">False for the box of a cluster that may be skipped.</param>
    public IEnumerable<Outline> Outlines(IEnumerable<Patch> patches, Func<BoundingBox, bool>? isWanted = null)
    {
        var areas = patches.Where(patch => Shapes.HasArea(patch.Shape) && !Shapes.Boxes[patch.Shape].IsEmpty).ToList();
        foreach (var members in BoxClusters.Find(areas.ConvertAll(patch => Shapes.Boxes[patch.Shape])))
        {
            var box = BoundingBox.Empty;
            cluster.Clear();
            foreach (var member in members)
            {
                cluster.Add(areas[member]);
                box = box.Union(Shapes.Boxes[areas[member].Shape]);
            }

            if (isWanted?.Invoke(box) != false)
            {
                TraceCluster(box);
                yield return outline;
            }
        }
    }

    private void TraceCluster(BoundingBox box)
    {
        if (cluster is [var only] && earlier is not { Count: > 0 })
        {
            outline.Trace(Shapes, only.Shape, Measures.OfUnitArea(only.Share, isNew: true));
            return;
        }

        // NaN, the unrated, sorts first.
        cluster.Sort(static (a, b) => a.Share.CompareTo(b.Share));
        outline.Start(box);
        if (!Subtraction.TryTrace(Shapes, cluster, outline))
        {
            outline.Start(box);
            Sweep.Trace(Shapes, cluster, outline);
        }
    }
}
