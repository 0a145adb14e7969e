using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>What one sample says of the total on the whole frame. The interval covers sampling error alone.</summary>
public sealed record SampleEstimate
{
    /// <param name="isCensus">Whether every transect was flown whole.</param>
    internal SampleEstimate(Estimate estimate, double observed, bool isCensus)
    {
        var sawNothing = observed == 0 && estimate.Variance == 0 && !isCensus;
        Observed = observed;
        StandardError = sawNothing ? null : estimate.StandardError;

        // A symmetric interval, and the difference estimator itself, can fall below what was seen.
        Total = Math.Max(estimate.Total, observed);
        Lower = Math.Max(estimate.Lower, observed);
        Upper = sawNothing && estimate.Upper == 0 ? null : Math.Max(estimate.Upper, observed);
    }

    /// <summary>The damage on the flown transects.</summary>
    public double Observed { get; }

    /// <summary>The estimated damage on all transects.</summary>
    public double Total { get; }

    /// <summary>Null if the sample saw no damage, which does not show that there is none.</summary>
    public double? StandardError { get; }

    /// <summary>The lower limit of the 95% interval, never below what was observed.</summary>
    public double Lower { get; }

    /// <summary>The upper limit; null if neither the sample nor earlier years had damage to judge by.</summary>
    public double? Upper { get; }
}
