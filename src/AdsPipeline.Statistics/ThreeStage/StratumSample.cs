namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>Dead trees counted on a ground plot, and the chance that one draw within its photo plot picks it.</summary>
internal readonly record struct GroundPlot(double Count, double Probability);

/// <summary>One second-stage draw. A photo plot that is drawn twice appears twice, each time with ground plots of its own.</summary>
/// <param name="Probability">The chance that one draw among the stratum's photo plots picks this one.</param>
internal sealed record SubsampledPlot(double PhotoCount, double Probability, GroundPlot[] Ground);

/// <summary>The data of a three-stage survey in one stratum.</summary>
/// <param name="FramePlots">N.</param>
/// <param name="PhotoPlots">n.</param>
/// <param name="PhotoCounts">The counts of all n photo plots, or null when only the subsampled ones are known.</param>
internal sealed record StratumSample(int FramePlots, int PhotoPlots, double[]? PhotoCounts, SubsampledPlot[] Subsample);

/// <summary>What a stratum's sample says of it.</summary>
/// <param name="Variance">Of the total; null with a single subsampled plot.</param>
/// <param name="Components">Unbiased, so possibly negative; null with a single subsampled plot.</param>
/// <param name="SeparatesGround">False when no plot has two ground plots: v₂ then holds v₂ + v₃, and v₃ is 0.</param>
/// <param name="PhotoTotal">The photo counts expanded to the frame.</param>
internal sealed record StratumEstimate(
    int FramePlots, double Total, double? Variance, VarianceComponents? Components, bool SeparatesGround, double PhotoTotal)
{
    /// <summary>v₁ as the paper takes it, from the photo counts alone, scaled to the estimated total; 0 without them.</summary>
    public double PhotoCountComponent { get; init; }
}
