namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>The sample sizes n and m of one stratum, with their cost and the variance of the stratum's total.</summary>
public readonly record struct StratumAllocation(int PhotoPlots, int SubsampledPlots, double Cost, double Variance);

/// <summary>A survey's sample sizes, stratum by stratum.</summary>
/// <param name="Total">The dead trees of all strata, against which the error is a percentage.</param>
public sealed record Allocation(int GroundPlotsPerPhoto, IReadOnlyList<StratumAllocation> Strata, double Total)
{
    public double Cost => Strata.Sum(stratum => stratum.Cost);

    public double Variance => Strata.Sum(stratum => stratum.Variance);

    /// <summary>100·√v/y. Sharpnack and Wong (1983) print it without the root.</summary>
    public double PercentStandardError => 100 * Math.Sqrt(Variance) / Total;
}
