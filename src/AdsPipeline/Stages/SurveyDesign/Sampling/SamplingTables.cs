using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

internal enum VarianceEstimate
{
    Under,
    Unbiased,
    Over,
}

internal enum RankBasis
{
    EstimatedVariance,
    TrueError,
}

/// <summary>The descriptions of columns that several tables have.</summary>
[Table("sampling_simulation", "How each design would have estimated each year's damage, over many samples of the flown transects.")]
internal sealed record SamplingSimulation(
    int Year,
    string Agent,
    [Column(SamplingColumns.Design)] string Design,
    [Column(SamplingColumns.SampleSize)] int SampleSize,
    [Column("Samples drawn.")] int Replicates,
    [Column("The damage on all flown transects of the frame.")] double TrueTotalHa,
    [Column("The mean of the estimates.")] double MeanEstimateHa,
    [Column("The mean of the variances that the samples gave for themselves.", "ha²")] double MeanEstimatedVariance,
    [Column("The variance of the estimates.", "ha²")] double EmpiricalVariance,
    [Column("The variance over all possible samples; NULL where there is no closed form.", "ha²")] double? ExactVariance,
    [Column("The share of 95% intervals that held the true total; NULL without damage.")] double? Coverage,
    [Column("The mean length of those intervals.")] double MeanIntervalWidthHa,
    [Column("The true error: the exact or else empirical variance, plus any design bias squared.", "ha²")] double MeanSquaredError,
    [Column("Its root over the true total.")] double? RelativeError,
    [Column("The mean estimate less the true total.")] double BiasHa,
    [Column("The t statistic for no bias; NULL if the estimates do not vary.")] double? BiasT,
    [Column("Its two-sided p-value.")] double? BiasP,
    [Column("Whether that p-value is above 0.05.")] bool? Unbiased,
    [Column("The mean estimated variance over the empirical variance.")] double? VarianceRatio,
    [Column("under, unbiased or over: that ratio against 1 ± 2·sqrt(2/replicates).")] VarianceEstimate? VarianceEstimate,
    [Column("The mean estimated variance over the variance of simple random sampling, as in Ha (2015).")] double? EstimatedDesignEffect,
    [Column("The true error over the variance of simple random sampling.")] double? DesignEffect,
    [Column("The skewness of the estimates; 0 for a normal distribution.")] double? Skewness,
    [Column("Their excess kurtosis; 0 for a normal distribution.")] double? ExcessKurtosis,
    [Column("The design's rank at this size by absolute bias; 1 is best, and ties share their mean rank.")] double? BiasRank,
    [Column("Its rank by mean estimated variance, as in Ha (2015).")] double? EstimatedVarianceRank,
    [Column("Its rank by true error.")] double? TrueErrorRank,
    [Column(SamplingColumns.Measure + " With trees, the columns in ha hold trees.")] DamageMeasure Measure = DamageMeasure.FootprintHa);

[Table("sampling_distribution", "Histograms of the estimates at the smallest size, the largest and that nearest 30, without empty bins.")]
internal sealed record SamplingDistribution(
    int Year,
    string Agent,
    [Column(SamplingColumns.Design)] string Design,
    [Column(SamplingColumns.SampleSize)] int SampleSize,
    [Column("The bin's centre, as estimate over true total. Bins are 0.05 wide; those at 0 and 3 take all beyond.")] double EstimateRatio,
    [Column("The share of the estimates in the bin.")] double Share);

[Table("sampling_friedman", "Friedman's test of whether the designs differ, with the sample sizes as blocks.")]
internal sealed record SamplingFriedman(
    int Year,
    string Agent,
    [Column("What was ranked: estimated_variance, as in Ha (2015), or true_error.")] RankBasis Basis,
    [Column("Sample sizes at which every design was simulated.")] int Blocks,
    [Column("The statistic, corrected for ties; NULL if all are tied, or with fewer than two blocks or designs.")] double? ChiSquared,
    [Column("The number of designs less one.")] int DegreesOfFreedom,
    [Column("The p-value.")] double? P);

[Table("sampling_summary", "Each design over all years with damage, as in tables 3.1 to 3.4 of Ha (2015).")]
internal sealed record SamplingSummary(
    string Agent,
    [Column(SamplingColumns.Design)] string Design,
    [Column("Transects in the sample; NULL for all sizes together.")] int? SampleSize,
    [Column("Rows of sampling_simulation that are summarised.")] int Cases,
    [Column("The share in which no bias was found. About 0.95 is expected of an unbiased design.")] double? ShareUnbiased,
    [Column("The least variance ratio.")] double? VarianceRatioMin,
    [Column("Its first quartile.", Name = "variance_ratio_q1")] double? VarianceRatioLowerQuartile,
    [Column("Its median.")] double? VarianceRatioMedian,
    [Column("Its mean.")] double? VarianceRatioMean,
    [Column("Its third quartile.", Name = "variance_ratio_q3")] double? VarianceRatioUpperQuartile,
    [Column("The greatest.")] double? VarianceRatioMax,
    [Column("The mean coverage of the 95% intervals.")] double? MeanCoverage,
    [Column("The median true error over the total.")] double? MedianRelativeError,
    [Column("The median design effect by estimated variance.")] double? MedianEstimatedDesignEffect,
    [Column("The median design effect by true error.")] double? MedianDesignEffect,
    [Column("The mean rank by absolute bias; 1 is best.")] double? MeanBiasRank,
    [Column("The mean rank by estimated variance.")] double? MeanEstimatedVarianceRank,
    [Column("The mean rank by true error.")] double? MeanTrueErrorRank);

[Table("sampling_skipped", "What could not be simulated, and why.")]
internal sealed record SamplingSkipped(
    int Year,
    [Column(SamplingColumns.Design)] string Design,
    [Column(SamplingColumns.SampleSize)] int SampleSize,
    [Column("Why.")] string Reason);
