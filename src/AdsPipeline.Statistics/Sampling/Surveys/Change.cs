using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>
/// The difference between two surveys' totals. Lines flown in both make their errors alike, so that part of them cancels.
/// </summary>
internal static class Change
{
    private const int FewestCommonLines = 4;

    /// <summary>The interval combines the two lopsided ones (Zou and Donner 2008).</summary>
    public static Estimate Between(Estimate earlier, Estimate later, double correlation)
    {
        double Combine(double one, double other) => Math.Sqrt(Math.Max(0, (one * one) + (other * other) - (2 * correlation * one * other)));
        var change = later.Total - earlier.Total;
        return new Estimate(
            change,
            Math.Pow(Combine(later.StandardError, earlier.StandardError), 2),
            change - Combine(later.Total - later.Lower, earlier.Upper - earlier.Total),
            change + Combine(later.Upper - later.Total, earlier.Total - earlier.Lower));
    }

    /// <summary>
    /// The correlation of two totals: that of the common lines' values, times the share of lines in common (Kish 1965, section 12.4).
    /// As with the variances, it is taken from the differences between neighbours.
    /// </summary>
    /// <param name="common">Both years' weighted values on the lines flown in both, in frame order.</param>
    public static double Correlation(IReadOnlyList<(double Earlier, double Later)> common, int earlierLines, int laterLines)
    {
        var steps = common.Zip(common.Skip(1), (one, next) => (Earlier: next.Earlier - one.Earlier, Later: next.Later - one.Later))
            .ToList();
        var scale = Math.Sqrt(steps.Sum(step => step.Earlier * step.Earlier) * steps.Sum(step => step.Later * step.Later));
        return common.Count < FewestCommonLines || scale == 0
            ? 0
            : steps.Sum(step => step.Earlier * step.Later) / scale * common.Count / Math.Sqrt((double)earlierLines * laterLines);
    }
}
