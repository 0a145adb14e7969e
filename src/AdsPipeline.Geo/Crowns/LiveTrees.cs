namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// The blobs of a tile that are trees: those with enough evidence and no stronger blob over them.
/// A blob yields even to one that itself yields, so that no choice depends on a chain of others.
/// </summary>
internal sealed class LiveTrees
{
    /// <summary>This far from a live tree's centre, a patch of another colour is its own.</summary>
    private const double CoreM = 2;
    private const double FurthestRivalM = 6;

    private readonly double cellM;
    private readonly double minSpacing;
    private readonly double furthestRival;
    private readonly List<Tree> blobs;

    public LiveTrees(List<Blob> found, CrownThresholds thresholds, double cellM)
    {
        this.cellM = cellM;
        minSpacing = thresholds.MinSpacingM / cellM;
        furthestRival = Math.Max(FurthestRivalM / cellM, minSpacing);

        // The sort is stable, so ties fall the same way in every tile.
        blobs =
        [
            .. found.Select(blob => new Tree(blob, thresholds.Weights.Evidence(blob.Cues)))
                .Where(tree => tree.Evidence >= thresholds.MinEvidence)
                .OrderBy(tree => tree.Blob.Row),
        ];
        All = [.. blobs.Where((_, index) => !HasStrongerRival(index))];
    }

    /// <summary>Row by row.</summary>
    public List<Tree> All { get; }

    /// <summary>How far, in cells, the blobs lie that decide what <see cref="Claims"/> says.</summary>
    public static int Reach(CrownThresholds thresholds, double cellM) =>
        (int)Math.Ceiling((CoreM + Math.Max(FurthestRivalM, thresholds.MinSpacingM)) / cellM);

    /// <summary>Whether a cell lies in the core of a live tree, whose sunlit top can look red or grey.</summary>
    /// <param name="isGreen">Tells a live tree from a dead one that kept some yellow.</param>
    public bool Claims(int column, int row, Predicate<Blob> isGreen)
    {
        var core = CoreM / cellM;
        for (var i = FirstFrom(All, row - core); i < All.Count && All[i].Blob.Row <= row + core; i++)
        {
            var blob = All[i].Blob;
            if (IsWithin(blob, column, row, Math.Min(core, 0.8 * blob.Radius)) && isGreen(blob))
            {
                return true;
            }
        }

        return false;
    }

    private static int FirstFrom(List<Tree> trees, double row)
    {
        var low = 0;
        var high = trees.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = trees[middle].Blob.Row < row ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static bool IsWithin(Blob blob, int column, int row, double distance)
    {
        var across = blob.Column - column;
        var down = blob.Row - row;
        return (across * across) + (down * down) < distance * distance;
    }

    private bool HasStrongerRival(int index)
    {
        var (blob, evidence) = blobs[index];
        var lastRow = blob.Row + furthestRival;
        for (var i = FirstFrom(blobs, blob.Row - furthestRival); i < blobs.Count && blobs[i].Blob.Row <= lastRow; i++)
        {
            var (rival, rivalEvidence) = blobs[i];
            var isStronger = rivalEvidence > evidence || (rivalEvidence == evidence && i < index);
            if (isStronger && IsWithin(rival, blob.Column, blob.Row, Spacing(blob, rival)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Neighbouring crowns interlock, so two trees may stand closer than the sum of their radii.</summary>
    private double Spacing(Blob one, Blob other)
    {
        var spacing = (0.8 * Math.Max(one.Radius, other.Radius)) + (0.6 * Math.Min(one.Radius, other.Radius));
        return Math.Clamp(spacing, minSpacing, furthestRival);
    }

    internal readonly record struct Tree(Blob Blob, double Evidence);
}
