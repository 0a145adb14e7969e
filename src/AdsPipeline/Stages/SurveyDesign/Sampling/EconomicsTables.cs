using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

internal enum OptimumMethod
{
    Exponential,
    Exact,
}

/// <summary>The descriptions of columns that several tables have.</summary>
internal static class EconomicsColumns
{
    public const string T = "The multiple of the relative standard error that counts as loss.";
    public const string Method = "exponential: on the fitted curve, as in Ha (2015). exact: on the true error at every size.";
    public const string Size = "The number of transects with the least loss plus cost; NULL without damage, or if no curve fits.";
    public const string LossPlusCost = "At that size, in the money of sampling.transect_cost, or else in transects.";
}

[Table("sampling_error_curve", "Relative standard error = a·exp(-b·n), by least squares on the estimated errors; NULL if none fits.")]
internal sealed record SamplingErrorCurve(
    int Year,
    string Agent,
    [Column(SamplingColumns.Design)] string Design,
    [Column("Flown transects of the frame, N.")] int FrameSize,
    [Column("The coefficient of variation of their damage.")] double? Cv,
    [Column("The curve's height at n = 0.")] double? A,
    [Column("Its rate of decay.")] double? B,
    [Column("FIT: the squared correlation between the errors and the curve.")] double? Fit,
    [Column("ln(20)/b, where the curve is at 5% of a, as in table 4.2 of Ha (2015).")] double? EffectiveSampleSize,
    [Column("Where the curve is at 5% of cv, as in its equation 4.8; NULL if it starts lower.")] double? SizeAtTwentiethOfCv,
    [Column("a over cv.")] double? RelativePartialSill);

[Table("optimal_sample_size", "The sample size that minimises N·t·(relative standard error) + n, times the cost of a transect.")]
internal sealed record OptimalSampleSize(
    int Year,
    string Agent,
    [Column(SamplingColumns.Design)] string Design,
    [Column(EconomicsColumns.T)] double T,
    [Column(EconomicsColumns.Method)] OptimumMethod Method,
    [Column(EconomicsColumns.Size)] int? SampleSize,
    [Column(EconomicsColumns.LossPlusCost)] double? LossPlusCost);

[Table("joint_sample_size", "The optimal sample size when several agents' losses are added and the flight is paid for once.")]
internal sealed record JointSampleSize(
    int Year,
    [Column("Those of sampling.joint_agents that did damage that year, separated by commas.")] string Agents,
    [Column(SamplingColumns.Design)] string Design,
    [Column(EconomicsColumns.T)] double T,
    [Column(EconomicsColumns.Method)] OptimumMethod Method,
    [Column(EconomicsColumns.Size)] int? SampleSize,
    [Column(EconomicsColumns.LossPlusCost)] double? LossPlusCost);

[Table("design_cost_advantage", "What one design saves over another, each at its optimal size (Ha 2015, eq. 4.22). A pair occurs once.")]
internal sealed record DesignCostAdvantage(
    int Year,
    string Agent,
    [Column(EconomicsColumns.T)] double T,
    [Column(EconomicsColumns.Method)] OptimumMethod Method,
    [Column("The design that comes later in sampling.designs.")] string Design,
    [Column("The design that it is compared with.")] string Baseline,
    [Column("The baseline's loss plus cost less the design's: positive if the design is the better.")] double Advantage);
