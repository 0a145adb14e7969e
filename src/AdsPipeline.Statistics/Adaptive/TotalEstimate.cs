using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.Adaptive;

/// <summary>An estimate of the trees on a whole grid.</summary>
/// <param name="Variance">Null from a single unit. The adaptive estimator's can be negative, and there is then no interval.</param>
/// <param name="Units">The strips, or cells, drawn at random.</param>
/// <param name="CellsVisited">The effort, edge cells included.</param>
/// <param name="TreesCounted">The trees that entered the estimate.</param>
public sealed record TotalEstimate(double Total, double? Variance, long Units, long CellsVisited, double TreesCounted)
{
    public double? StandardError => Variance >= 0 ? Math.Sqrt(Variance.Value) : null;

    /// <summary>The t interval, which never starts below the trees already counted.</summary>
    public (double Lower, double Upper)? Interval(double confidence = 0.95)
    {
        if (confidence is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(confidence), confidence, "Must lie between 0 and 1.");
        }

        return IntervalAt(Quantile(Units, confidence));
    }

    internal static double Quantile(long units, double confidence) => units > 100_000
        ? Normal.InvCDF(0, 1, (1 + confidence) / 2)
        : StudentT.InvCDF(0, 1, Math.Max(units - 1, 1), (1 + confidence) / 2);

    internal (double Lower, double Upper)? IntervalAt(double quantile) =>
        StandardError is { } error ? (Math.Max(Total - quantile * error, TreesCounted), Total + quantile * error) : null;
}
