using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>Running sums over one series' replicates. Powers are of the error, not the estimate, which keeps them precise.</summary>
internal sealed class Tally(double[] values, bool keepHistogram)
{
    // Errors this small, relative to the total, are rounding: a census must cover the truth and have no variance.
    private const double Rounding = 1e-9;

    private Sums sums;

    public double[] Values => values;

    public double TrueTotal { get; } = SeriesMoments.Sum(values);

    public double Tolerance => Rounding * TrueTotal;

    public int[]? Histogram { get; } = keepHistogram && SeriesMoments.Sum(values) > 0 ? new int[EstimateBins.Count] : null;

    /// <summary>Counts one outcome that was drawn a number of times.</summary>
    public void Add(Estimate estimate, int times)
    {
        double error = estimate.Total - TrueTotal, square = error * error;
        var covered = estimate.Lower - Tolerance <= TrueTotal && TrueTotal <= estimate.Upper + Tolerance;
        Add(new Sums(
            times * error,
            times * square,
            times * square * error,
            times * square * square,
            times * estimate.Variance,
            times * (estimate.Upper - estimate.Lower),
            covered ? times : 0));
        Histogram?[EstimateBins.Of(estimate.Total, TrueTotal)] += times;
    }

    public void Add(Sums more) => sums = new Sums(
        sums.Errors + more.Errors,
        sums.Squares + more.Squares,
        sums.Cubes + more.Cubes,
        sums.Fourths + more.Fourths,
        sums.Variances + more.Variances,
        sums.Widths + more.Widths,
        sums.Covered + more.Covered);

    public SimulationResult Result(ISamplingDesign design, int replicates)
    {
        double mean = sums.Errors / replicates, squares = sums.Squares / replicates, cubes = sums.Cubes / replicates;
        var second = squares - (mean * mean) > Rounding * squares ? WithoutRounding(squares - (mean * mean)) : 0;
        var third = cubes - (3 * mean * squares) + (2 * Math.Pow(mean, 3));
        var fourth = (sums.Fourths / replicates) - (4 * mean * cubes) + (6 * mean * mean * squares) - (3 * Math.Pow(mean, 4));
        var empirical = second * replicates / (replicates - 1);
        var exact = design.ExactVariance(values) is { } variance ? WithoutRounding(variance) : (double?)null;
        return new SimulationResult
        {
            SampleSize = design.SampleSize,
            Replicates = replicates,
            TrueTotal = TrueTotal,
            MeanEstimate = TrueTotal + (Math.Abs(mean) > Tolerance ? mean : 0),
            MeanEstimatedVariance = WithoutRounding(sums.Variances / replicates),
            EmpiricalVariance = empirical,
            ExactVariance = exact,
            MeanSquaredError = (exact ?? empirical) + (design.IsUnbiased ? 0 : WithoutRounding(mean * mean)),
            Coverage = TrueTotal > 0 ? sums.Covered / replicates : null,
            MeanIntervalWidth = sums.Widths / replicates,
            Skewness = second > 0 ? third / Math.Pow(second, 1.5) : null,
            ExcessKurtosis = second > 0 ? (fourth / (second * second)) - 3 : null,
            Histogram = Histogram,
        };
    }

    private double WithoutRounding(double square) => square > Tolerance * Tolerance ? square : 0;

    public readonly record struct Sums(
        double Errors, double Squares, double Cubes, double Fourths, double Variances, double Widths, double Covered);
}
