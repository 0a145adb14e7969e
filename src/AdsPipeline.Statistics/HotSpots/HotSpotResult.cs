using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>What <see cref="HotSpotTest"/> found. Safe to read from any thread.</summary>
public sealed class HotSpotResult
{
    private readonly Lazy<Surface> density;

    internal HotSpotResult(
        Randomizer randomizer, int features, Lazy<Surface> density, Func<int, float> densityAt, TailResult hot, TailResult? cold)
    {
        this.density = density;
        DensityAt = densityAt;
        Algorithm = randomizer.Algorithm;
        Features = features;
        Hot = hot;
        Cold = cold;
        Randomizer = randomizer;
        Notes = [.. new[] { randomizer.Note, hot.Note, cold?.Note }.OfType<string>().Distinct()];
    }

    /// <summary>The algorithm that ran: 4 becomes 3 when sizes or risk cannot be grouped.</summary>
    public RandomizationAlgorithm Algorithm { get; }

    /// <summary>How many features were randomized.</summary>
    public int Features { get; }

    /// <summary>The observed density, as <see cref="DensityEstimator"/> gives it.</summary>
    public Surface Density => density.Value;

    /// <summary>More density than chance explains.</summary>
    public TailResult Hot { get; }

    /// <summary>Less density than chance explains; null unless <see cref="HotSpotOptions.ColdSpots"/> is set.</summary>
    public TailResult? Cold { get; }

    /// <summary>Sentences on any fallback, and on too few randomizations for the chosen control.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Randomizer Randomizer { get; }

    /// <summary>The density of a significant cell, counted row by row, without making the whole surface.</summary>
    internal Func<int, float> DensityAt { get; }
}
