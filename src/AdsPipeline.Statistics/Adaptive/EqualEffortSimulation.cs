using AdsPipeline.Statistics.ThreeStage;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Adaptive;

/// <summary>How one design fared over repeated samples of a known grid.</summary>
/// <param name="Units">The mean number of strips or cells drawn.</param>
/// <param name="Coverage">The share of samples whose interval held the true total; one without an interval is a miss.</param>
internal sealed record DesignOutcome(
    double Units, double ExpectedCells, double MeanCells, double MeanEstimate,
    double EmpiricalVariance, double ExactVariance, double? MeanEstimatedVariance, double Coverage);

/// <summary>
/// Adaptive sampling against plain strips and random cells that visit as many cells on average. A fractional sample size is met by
/// drawing the whole number below or above it at random. Coggins, Coops and Wulder (2010) compare one sample of each.
/// </summary>
internal sealed record EqualEffortSimulation(int Replicates, DesignOutcome Adaptive, DesignOutcome Strips, DesignOutcome Cells)
{
    /// <summary>10,000 replicates, and fewer on a grid so large that they would take minutes.</summary>
    public static int DefaultReplicates(CountGrid grid) =>
        Math.Clamp(200_000_000 / (grid.Occupied.Length + 20 * grid.Strips), 200, 10_000);

    /// <summary>Their eq. 9, which is printed upside down: above 1, adaptive sampling is the more precise.</summary>
    public static double? RelativeEfficiency(double? otherVariance, double? adaptiveVariance) =>
        adaptiveVariance > 0 ? otherVariance / adaptiveVariance : null;

    public static EqualEffortSimulation Run(
        AdaptiveDesign design, int sampleSize, int replicates, double confidence, RandomSource random,
        ParallelOptions? parallel = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(replicates, 2);
        parallel ??= new();
        var grid = design.Grid;
        var effort = design.ExpectedCells(sampleSize);
        var probabilities = design.Probabilities(sampleSize);

        DesignOutcome Repeat(string name, double units, Func<long, double> exactVariance, Func<long, RandomSource, TotalEstimate> survey)
        {
            var stream = random.Fork(name);
            var fewer = (long)Math.Floor(units + 1e-9);
            var chanceOfMore = units - fewer < 1e-9 ? 0 : units - fewer;
            var estimates = new TotalEstimate[replicates];
            for (var replicate = 0; replicate < replicates; replicate++)
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                estimates[replicate] = survey(stream.NextDouble() < chanceOfMore ? fewer + 1 : fewer, stream);
            }

            var exact =
                chanceOfMore == 0 ? exactVariance(fewer) : double.Lerp(exactVariance(fewer), exactVariance(fewer + 1), chanceOfMore);
            var (mean, variance) = estimates.Select(estimate => estimate.Total).MeanVariance();
            return new(
                fewer + chanceOfMore, effort, estimates.Average(estimate => estimate.CellsVisited), mean, variance, exact,
                estimates.Average(estimate => estimate.Variance), Coverage(estimates, grid.Total, confidence));
        }

        int[] Draw(long strips, RandomSource stream) => [.. SimpleRandomDraw.Indices(grid.Strips, (int)strips, stream).Order()];

        var outcomes = new DesignOutcome[3];
        Parallel.Invoke(
            parallel,
            () => outcomes[0] = Repeat(
                "adaptive",
                sampleSize,
                _ => design.ExactVariance(sampleSize),
                (n, stream) => design.Estimate(Draw(n, stream), probabilities)),
            () => outcomes[1] = Repeat(
                "strips",
                Math.Clamp(effort / grid.Cells * grid.Strips, sampleSize, grid.Strips),
                n => ConventionalDesigns.ExactStripVariance(grid, n),
                (n, stream) => ConventionalDesigns.FromStrips(grid, Draw(n, stream))),
            () => outcomes[2] = Repeat(
                "cells",
                Math.Clamp(effort, 1, grid.Cells),
                n => ConventionalDesigns.ExactCellVariance(grid, n),
                (n, stream) => ConventionalDesigns.FromRandomCells(grid, n, stream)));
        return new(replicates, outcomes[0], outcomes[1], outcomes[2]);
    }

    private static double Coverage(TotalEstimate[] estimates, double truth, double confidence)
    {
        var rounding = 1e-9 * truth;
        var covered = estimates.GroupBy(estimate => estimate.Units).Sum(sameSize =>
        {
            var quantile = TotalEstimate.Quantile(sameSize.Key, confidence);
            return sameSize.Count(
                estimate => estimate.IntervalAt(quantile) is var (lower, upper) && lower - rounding <= truth && truth <= upper + rounding);
        });
        return (double)covered / estimates.Length;
    }
}
