namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Outlines a cluster patch by patch: each keeps what no higher one covers, and of that, what no earlier shape covers is new.
/// For shapes of usual size whose boundaries plainly cross, it is several times quicker than a <see cref="ClusterSweep"/>.
/// An instance belongs to one thread.
/// </summary>
internal sealed class ClusterSubtraction(EarlierGround earlier)
{
    // The work grows with the square of a pile's depth.
    private const int MostNeighbours = 400;
    private const int MostPatchesUnindexed = 64;

    private static readonly Measures OnlyNew = new(0, 0, 0, 1);

    private readonly Remainder own = new();
    private readonly Remainder fresh = new();
    private readonly List<int> neighbours = [];

    /// <param name="cluster">From the lowest share up.</param>
    /// <returns>False if the cluster must be swept.</returns>
    public bool TryTrace(ShapeSet shapes, List<Patch> cluster, Outline outline)
    {
        var index = cluster.Count > MostPatchesUnindexed ? new BoxIndex(cluster.Select(patch => shapes.Boxes[patch.Shape])) : null;
        for (var place = 0; place < cluster.Count; place++)
        {
            var (shape, share) = cluster[place];
            own.Start(new ShapeInSet(shapes, shape));
            if (!TryRemoveHigher(shapes, cluster, place, index))
            {
                return false;
            }

            var under = own.IsEmpty ? [] : earlier.Touching(shapes.Boxes[shape]);
            if (!under.IsEmpty && !TryRemoveEarlier(under))
            {
                return false;
            }

            var isAllNew = under.IsEmpty || !fresh.HasShrunk;
            own.AddTo(outline, Measures.OfUnitArea(share, isAllNew));
            if (!isAllNew)
            {
                fresh.AddTo(outline, OnlyNew);
            }
        }

        return true;
    }

    private bool TryRemoveHigher(ShapeSet shapes, List<Patch> cluster, int place, BoxIndex? index)
    {
        neighbours.Clear();
        index?.Find(shapes.Boxes[cluster[place].Shape], neighbours);
        for (var higher = place + 1; index is null && higher < cluster.Count; higher++)
        {
            neighbours.Add(higher);
        }

        if (neighbours.Count > MostNeighbours)
        {
            return false;
        }

        foreach (var other in neighbours)
        {
            if (other > place && !own.TrySubtract(new(shapes, cluster[other].Shape)))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryRemoveEarlier(ReadOnlySpan<ShapeInSet> under)
    {
        fresh.Start(own);
        for (var taken = 0; taken < under.Length && !fresh.IsEmpty; taken++)
        {
            if (taken == MostNeighbours || !fresh.TrySubtract(under[taken]))
            {
                return false;
            }
        }

        return true;
    }
}
