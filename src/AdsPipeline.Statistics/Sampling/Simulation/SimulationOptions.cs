using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>How <see cref="DesignSimulation"/> runs, and what the designs may know beforehand.</summary>
public sealed record SimulationOptions
{
    public long Seed { get; init; } = 1;

    /// <summary>Samples drawn at each size; at least two.</summary>
    public int Replicates { get; init; } = 20_000;

    /// <summary>For the designs <c>stratified</c> and <c>optimal</c>.</summary>
    public int Strata { get; init; } = 5;

    /// <summary>Each transect's forest area, above zero. Without it all transects are the same size.</summary>
    public double[]? Forest { get; init; }

    /// <summary>For each series, its earlier censuses, oldest first. NaN marks a transect that was not flown.</summary>
    public IReadOnlyList<IReadOnlyList<double[]>>? EarlierYears { get; init; }

    /// <summary>For the design <c>assisted</c>: each transect's value, not negative, of something that rises with damage.</summary>
    public double[]? Auxiliary { get; init; }

    /// <summary>The most threads to use. Results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public CancellationToken Cancellation { get; init; }

    /// <summary>The sample sizes at which estimates are also counted into <see cref="SimulationResult.Histogram"/>.</summary>
    internal IReadOnlyCollection<int> HistogramSizes { get; init; } = [];

    /// <summary>All that is known of each series, in place of <see cref="EarlierYears"/> and <see cref="Auxiliary"/>.</summary>
    internal DesignInputs[]? Inputs { get; init; }

    /// <summary>Lets simulations of different years reuse each other's samples.</summary>
    internal SampleCache? Cache { get; init; }
}
