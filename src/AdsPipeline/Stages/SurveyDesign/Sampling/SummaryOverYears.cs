using MathNet.Numerics.Statistics;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

internal static class SummaryOverYears
{
    public static IEnumerable<SamplingSummary> Of(IEnumerable<SamplingSimulation> rows) =>
        rows.Where(row => row.TrueTotalHa > 0).GroupBy(row => (row.Agent, row.Design)).SelectMany(design =>
            design.GroupBy(row => row.SampleSize).OrderBy(size => size.Key).Select(size => Summarise([.. size], size.Key))
                .Append(Summarise([.. design], sampleSize: null)));

    private static SamplingSummary Summarise(List<SamplingSimulation> rows, int? sampleSize)
    {
        double? Quantile(Func<SamplingSimulation, double?> measure, double share) =>
            rows.Select(measure).OfType<double>().ToList() is { Count: > 0 } known
                ? known.QuantileCustom(share, QuantileDefinition.R7)
                : null;
        double? Ratio(double share) => Quantile(row => row.VarianceRatio, share);

        return new SamplingSummary(
            rows[0].Agent, rows[0].Design, sampleSize, rows.Count,
            rows.Average(row => row.Unbiased is { } unbiased ? (unbiased ? 1.0 : 0) : (double?)null),
            Ratio(0), Ratio(0.25), Ratio(0.5), rows.Average(row => row.VarianceRatio), Ratio(0.75), Ratio(1),
            rows.Average(row => row.Coverage),
            Quantile(row => row.RelativeError, 0.5), Quantile(row => row.EstimatedDesignEffect, 0.5),
            Quantile(row => row.DesignEffect, 0.5),
            rows.Average(row => row.BiasRank), rows.Average(row => row.EstimatedVarianceRank), rows.Average(row => row.TrueErrorRank));
    }
}
