using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>The runs test on where a series is above zero: Ha (2015), eqs. 2.2 to 2.4.</summary>
/// <param name="Present">Values above zero.</param>
/// <param name="Absent">The other values.</param>
/// <param name="Runs">Unbroken stretches of either kind.</param>
public sealed record RunsTest(int Present, int Absent, int Runs)
{
    /// <summary>The mean number of runs over all orders. Null for an empty series.</summary>
    public double? Expected => Count == 0 ? null : Product / Count + 1;

    /// <summary>Negative when damage is clustered, positive when it alternates. Null when no order changes the runs.</summary>
    public double? Z
    {
        get
        {
            // Eq. 2.4 as printed lacks the square on n.
            var numerator = Product * (Product - Count);
            return numerator > 0 ? (Runs - Expected) / Math.Sqrt(numerator / (Count * Count * (Count - 1))) : null;
        }
    }

    /// <summary>Two-sided, from the normal approximation.</summary>
    public double? PValue => Z is { } z ? 2 * Normal.CDF(0, 1, -Math.Abs(z)) : null;

    private double Count => (double)Present + Absent;

    private double Product => 2.0 * Present * Absent;

    public static RunsTest Of(ReadOnlySpan<double> series)
    {
        Deviations.RequireFinite(series);
        int present = 0, runs = 0;
        for (var i = 0; i < series.Length; i++)
        {
            present += series[i] > 0 ? 1 : 0;
            runs += i == 0 || (series[i] > 0) != (series[i - 1] > 0) ? 1 : 0;
        }

        return new(present, series.Length - present, runs);
    }
}
