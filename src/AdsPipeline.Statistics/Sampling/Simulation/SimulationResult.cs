using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>How one design did on one series at one sample size. A measure that is undefined is null.</summary>
public sealed record SimulationResult
{
    internal SimulationResult()
    {
    }

    public int SampleSize { get; internal init; }

    public int Replicates { get; internal init; }

    public double TrueTotal { get; internal init; }

    /// <summary>Ha (2015), eq. 3.12.</summary>
    public double MeanEstimate { get; internal init; }

    /// <summary>Ha (2015), eq. 3.13.</summary>
    public double MeanEstimatedVariance { get; internal init; }

    /// <summary>The ordinary variance of the estimates, which Ha (2015), eq. 3.14, misprints.</summary>
    public double EmpiricalVariance { get; internal init; }

    /// <summary>The variance over all possible samples, where it has a closed form.</summary>
    public double? ExactVariance { get; internal init; }

    /// <summary>
    /// The true error: the exact variance where it is known, else the empirical one, plus a biased design's squared bias.
    /// </summary>
    public double MeanSquaredError { get; internal init; }

    /// <summary>The share of 95% intervals that held the true total. Null for a series with no damage.</summary>
    public double? Coverage { get; internal init; }

    public double MeanIntervalWidth { get; internal init; }

    public double? Skewness { get; internal init; }

    public double? ExcessKurtosis { get; internal init; }

    public double Bias => MeanEstimate - TrueTotal;

    /// <summary>The t statistic for the hypothesis of no bias.</summary>
    public double? BiasT => EmpiricalVariance > 0 ? Bias / Math.Sqrt(EmpiricalVariance / Replicates) : null;

    /// <summary>Two-sided.</summary>
    public double? BiasP => BiasT is { } t ? 2 * StudentT.CDF(0, 1, Replicates - 1, -Math.Abs(t)) : null;

    /// <summary>The mean estimated variance over the empirical one: near 1 if the design judges its own error rightly.</summary>
    public double? VarianceRatio => EmpiricalVariance > 0 ? MeanEstimatedVariance / EmpiricalVariance : null;

    /// <summary>Counts of the estimates, in the bins of <see cref="EstimateBins"/>.</summary>
    internal int[]? Histogram { get; init; }
}
