namespace AdsPipeline.Statistics.HotSpots;

/// <summary>The null models of Nelson and Boots (2007), table 7, by their numbers.</summary>
public enum RandomizationAlgorithm
{
    /// <summary>Every tree is placed on its own, in proportion to risk.</summary>
    Trees = 1,

    /// <summary>Clusters of one tree are placed in proportion to risk, and the other trees join them in proportion to risk.</summary>
    GrownClusters = 2,

    /// <summary>The observed clusters are placed whole, in proportion to risk.</summary>
    Clusters = 3,

    /// <summary>As <see cref="Clusters"/>, with the larger clusters in the cells of higher risk.</summary>
    RankedClusters = 4,
}

/// <summary>What the significance level bounds, given that every cell is a test.</summary>
public enum ErrorControl
{
    /// <summary>Each cell's own chance of a false alarm, as in the paper.</summary>
    None,

    /// <summary>The expected share of false alarms among the hot cells (Benjamini and Hochberg).</summary>
    FalseDiscoveryRate,

    /// <summary>The chance of any false alarm on the map, by each randomized surface's maximum.</summary>
    FamilyWise,
}

/// <summary>The defaults are the paper's.</summary>
public sealed record HotSpotOptions
{
    public const int MaxRandomizations = 999_999;

    public RandomizationAlgorithm Algorithm { get; init; } = RandomizationAlgorithm.RankedClusters;

    public int Randomizations { get; init; } = 99;

    /// <summary>The significance level of each tail.</summary>
    public double Alpha { get; init; } = 0.01;

    /// <summary>How many classes of cluster size <see cref="RandomizationAlgorithm.RankedClusters"/> forms.</summary>
    public int Groups { get; init; } = 3;

    public ErrorControl Control { get; init; }

    /// <summary>Whether to test the lower tail too. It is slower, since cells without damage must then be compared.</summary>
    public bool ColdSpots { get; init; }

    /// <summary>How many of the highest ranks have a p-value of at most the level.</summary>
    internal static int RanksWithin(double level, int randomizations) => (int)((level * (randomizations + 1)) + 1e-9);

    internal void Validate()
    {
        if (!Enum.IsDefined(Algorithm) || !Enum.IsDefined(Control) || Randomizations is < 1 or > MaxRandomizations
            || Alpha is not (> 0 and < 1) || Groups < 1)
        {
            throw new ArgumentException(
                $"Give an algorithm, a control, 1 to {MaxRandomizations} randomizations, alpha between 0 and 1, and a group or more.");
        }
    }
}
