using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>What <see cref="HotSpotTest"/> found. Safe to read from any thread.</summary>
public sealed class HotSpotResult
{
    internal HotSpotResult(Randomizer randomizer, int features, Surface density, TailResult hot, TailResult? cold)
    {
        (Algorithm, Features, Density, Hot, Cold) = (randomizer.Algorithm, features, density, hot, cold);
        Randomizer = randomizer;
        Notes = [.. new[] { randomizer.Note, hot.Note, cold?.Note }.OfType<string>().Distinct()];
    }

    /// <summary>The algorithm that ran: 4 becomes 3 when sizes or risk cannot be grouped.</summary>
    public RandomizationAlgorithm Algorithm { get; }

    /// <summary>How many features were randomized.</summary>
    public int Features { get; }

    /// <summary>The observed density, as <see cref="DensityEstimator"/> gives it.</summary>
    public Surface Density { get; }

    /// <summary>More density than chance explains.</summary>
    public TailResult Hot { get; }

    /// <summary>Less density than chance explains; null unless <see cref="HotSpotOptions.ColdSpots"/> is set.</summary>
    public TailResult? Cold { get; }

    /// <summary>Sentences on any fallback, and on too few randomizations for the chosen control.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Randomizer Randomizer { get; }
}
