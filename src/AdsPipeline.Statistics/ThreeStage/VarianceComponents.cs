namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>The variance that one unit of each stage adds to the estimated total (Sharpnack and Wong 1983, v(y₁) to v(y₃)).</summary>
/// <param name="Photo">v₁: between photo plots.</param>
/// <param name="Subsample">v₂: between subsampled plots, in the ratio of true to photo count.</param>
/// <param name="Ground">v₃: between the ground plots of one photo plot.</param>
public readonly record struct VarianceComponents(double Photo, double Subsample, double Ground)
{
    /// <summary>(1 − n/N)·v₁/n + v₂/m + v₃/(m·l). A null <paramref name="framePlots"/> is an infinite N.</summary>
    public double Variance(int? framePlots, int photoPlots, int subsampledPlots, int groundPlotsPerPhoto) =>
        Photo * (1.0 / photoPlots - (1.0 / framePlots ?? 0)) + PerSubsampledPlot(groundPlotsPerPhoto) / subsampledPlots;

    internal double PerSubsampledPlot(int groundPlotsPerPhoto) => Subsample + Ground / groundPlotsPerPhoto;

    internal VarianceComponents Times(double factor) => new(Photo * factor, Subsample * factor, Ground * factor);
}
