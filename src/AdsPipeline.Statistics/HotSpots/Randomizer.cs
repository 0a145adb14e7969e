using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>A weight put on a cell, in the shape of an observed feature or as a <see cref="Spot"/>.</summary>
internal readonly record struct Placement(int Feature, int Cell, double Weight)
{
    public const int Spot = -1;
}

/// <summary>Features of like size, by their places in the list, and the risk that they follow.</summary>
internal sealed record SizeClass(int[] Members, RiskBand Band);

/// <summary>One of the null models of Nelson and Boots (2007), section 4.1. Thread-safe.</summary>
internal abstract class Randomizer
{
    public abstract RandomizationAlgorithm Algorithm { get; }

    /// <summary>The most placements that one randomization makes.</summary>
    public abstract int MaxPlacements { get; }

    /// <summary>Why the algorithm or its groups are not the ones asked for.</summary>
    public string? Note { get; protected init; }

    /// <summary>Empty unless features of different sizes go to different bands of risk.</summary>
    public IReadOnlyList<SizeClass> Classes { get; protected init; } = [];

    public static Randomizer Create(IReadOnlyList<WeightedFeature> features, RiskGrid risk, HotSpotOptions options)
    {
        double[] weights = [.. features.Select(feature => feature.Weight)];
        return options.Algorithm switch
        {
            RandomizationAlgorithm.Trees => new TreeRandomizer(weights.Sum(), risk),
            RandomizationAlgorithm.GrownClusters => new GrownClusterRandomizer(weights.Sum(), weights.Length, risk),
            RandomizationAlgorithm.Clusters => new ClusterRandomizer(weights, risk, groups: 1),
            _ => new ClusterRandomizer(weights, risk, options.Groups),
        };
    }

    /// <summary>Appends one randomization.</summary>
    public abstract void Draw(RandomSource random, List<Placement> placements);

    /// <summary>Weights need not be whole, so the total is cut into equal "trees" of as near to one as it allows.</summary>
    protected static (long Count, double Weight) CutIntoTrees(double total, int atLeast)
    {
        // Beyond this the log-gamma differences in a binomial draw lose their precision.
        const double MaxTrees = 1e11;
        var count = (long)Math.Clamp(Math.Round(total), atLeast, MaxTrees);
        return (count, count == 0 ? 0 : total / count);
    }
}
