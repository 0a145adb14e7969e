using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>Outlines a cluster of any shapes, with shared edges too, by one sweep. An instance belongs to one thread.</summary>
internal sealed class ClusterSweep(EarlierGround earlier)
{
    private const int EarlierLayer = 0;

    private readonly SlabSweep sweep = new();
    private readonly PileReducer piles = new();
    private readonly WestWall wall = new();
    private readonly List<ShapeInSet> layerShapes = [];
    private readonly List<double> layerShares = [];
    private readonly List<Edge> edges = [];
    private readonly List<Divide> divides = [];

    /// <summary>Takes patches from the lowest share up, and an outline that was started with their box.</summary>
    public void Trace(ShapeSet shapes, List<Patch> cluster, Outline outline)
    {
        edges.Clear();
        AddEarlier(outline.Box);
        AddLayers(shapes, cluster);
        sweep.Run(edges, layerShares.Count + 1, divides);
        foreach (ref readonly var divide in CollectionsMarshal.AsSpan(divides))
        {
            var jump = OfUnitArea(divide.West) - OfUnitArea(divide.East);
            outline.Add(new Border(divide.XBottom, divide.Bottom, divide.XTop, divide.Top, jump));
        }
    }

    private Measures OfUnitArea(Covering covering) =>
        covering.Layer == 0 ? default : Measures.OfUnitArea(layerShares[covering.Layer - 1], !covering.HasBaseLayer);

    /// <summary>One layer for each share, rising from the unrated.</summary>
    private void AddLayers(ShapeSet shapes, List<Patch> cluster)
    {
        layerShares.Clear();
        layerShapes.Clear();
        for (var i = 0; i < cluster.Count; i++)
        {
            layerShapes.Add(new ShapeInSet(shapes, cluster[i].Shape));

            // NaN equals itself in this method of double.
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
        piles.AddEdges(earlier.Touching(box), EarlierLayer, edges);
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
