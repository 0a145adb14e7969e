using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>What came of repeating a survey on known strata. Errors are percentages of the true total.</summary>
/// <param name="BiasZ">The bias in standard errors of the simulation; null when every estimate is the same.</param>
/// <param name="EstimatedPercentSe">From the mean of the variances that the surveys estimated for themselves.</param>
/// <param name="Coverage">The share of 95% intervals that held the true total.</param>
internal sealed record ThreeStageSimulation(
    int Replicates, double TrueTotal, double MeanEstimate, double? BiasZ,
    double AchievedPercentSe, double EstimatedPercentSe, double Coverage)
{
    public static ThreeStageSimulation Run(
        IReadOnlyList<PlotPopulation> strata, Allocation allocation, int replicates, RandomSource random,
        CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(replicates, 2);
        var truth = strata.Sum(stratum => stratum.Total);
        var (totals, variances) = (new double[replicates], new double[replicates]);
        for (var replicate = 0; replicate < replicates; replicate++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var (stratum, sizes) in strata.Zip(allocation.Strata))
            {
                var sample = stratum.Draw(sizes.PhotoPlots, sizes.SubsampledPlots, allocation.GroundPlotsPerPhoto, random);
                var estimate = ThreeStageEstimator.Estimate(sample);
                totals[replicate] += estimate.Total;
                variances[replicate] += estimate.Variance ?? 0;
            }
        }

        var t = StudentT.InvCDF(0, 1, Math.Max(allocation.Strata.Sum(sizes => sizes.SubsampledPlots - 1), 1), 0.975);
        var (mean, deviation) = totals.MeanStandardDeviation();
        var rounding = 1e-9 * truth;
        var covered =
            totals.Where((total, replicate) => Math.Abs(total - truth) <= t * Math.Sqrt(variances[replicate]) + rounding).Count();
        return new(
            replicates,
            truth,
            mean,
            deviation > rounding ? (mean - truth) / deviation * Math.Sqrt(replicates) : null,
            100 * deviation / truth,
            100 * Math.Sqrt(variances.Average()) / truth,
            (double)covered / replicates);
    }
}
