using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>
/// Up to eight series side by side, so that one pass over a sample estimates all of them. Lanes never mix, so a series' results
/// do not depend on its company. The runtime splits the vectors where the processor's are narrower.
/// </summary>
internal sealed class LaneBlock
{
    public const int Width = 8;

    private readonly Tally[] tallies;
    private readonly Vector512<double>[] values;
    private readonly Vector512<double> trueTotals;
    private readonly Vector512<double> tolerances;

    public LaneBlock(Tally[] tallies)
    {
        this.tallies = tallies;
        values = [.. Enumerable.Range(0, tallies[0].Values.Length).Select(rank => Lanes(tally => tally.Values[rank]))];
        trueTotals = Lanes(tally => tally.TrueTotal);
        tolerances = Lanes(tally => tally.Tolerance);
    }

    /// <summary>Does for each sample of a small batch what <see cref="Tally.Add(Estimate, int)"/> does for one series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(IVectorDesign design, ReadOnlySpan<int> samples)
    {
        var size = design.SampleSize;
        var quantile = Intervals.StudentQuantile(size - 1);
        Span<Vector512<double>> totals = stackalloc Vector512<double>[samples.Length / size];
        Vector512<double> errors = default, squares = default, cubes = default, fourths = default;
        Vector512<double> variances = default, halfWidths = default, covered = default;
        for (var replicate = 0; replicate * size < samples.Length; replicate++)
        {
            var (total, variance) = design.EstimateLanes(samples.Slice(replicate * size, size), values);
            variance = Vector512.MaxNative(variance, Vector512<double>.Zero);
            Vector512<double> error = total - trueTotals, square = error * error, halfWidth = Vector512.Sqrt(variance) * quantile;
            errors += error;
            squares += square;
            cubes += square * error;
            fourths += square * square;
            variances += variance;
            halfWidths += halfWidth;
            covered += Vector512.LessThanOrEqual(Vector512.Abs(error), halfWidth + tolerances) & Vector512<double>.One;
            totals[replicate] = total;
        }

        for (var lane = 0; lane < tallies.Length; lane++)
        {
            tallies[lane].Add(
                new Tally.Sums(
                    errors[lane], squares[lane], cubes[lane], fourths[lane], variances[lane], 2 * halfWidths[lane], covered[lane]));
            if (tallies[lane].Histogram is { } histogram)
            {
                foreach (ref readonly var total in totals)
                {
                    histogram[EstimateBins.Of(total[lane], tallies[lane].TrueTotal)]++;
                }
            }
        }
    }

    private Vector512<double> Lanes(Func<Tally, double> value)
    {
        Span<double> lanes = stackalloc double[Width];
        for (var lane = 0; lane < tallies.Length; lane++)
        {
            lanes[lane] = value(tallies[lane]);
        }

        return Vector512.Create<double>(lanes);
    }
}
