namespace AdsPipeline.Stages.FollowUp.Allocate;

internal enum StrataUse
{
    /// <summary>Each stratum meets the target on its own, as in the paper's tables.</summary>
    Separate,

    /// <summary>The sum of the strata meets the target.</summary>
    Stratified,

    /// <summary>One sample of the whole frame.</summary>
    Pooled,
}

[Table("three_stage_estimate", "Dead trees and variance components from the pilot survey, for each stratum and for all together.")]
internal sealed record ThreeStageEstimateRow(
    [Column("The stratum, or all for their sum.")] string Stratum,
    [Column("Photo plots that could be taken (N).")] int FramePlots,
    [Column("Photo plots interpreted (n).")] int PhotoPlots,
    [Column("Draws of photo plots for ground work (m).")] int SubsampledPlots,
    [Column("Ground plots measured.")] int GroundPlots,
    [Column("Estimated dead trees.", "trees")] double Total,
    [Column("Standard error of the total; NULL with a single subsampled plot.", "trees")] double? StandardError,
    [Column("The standard error as a share of the total.", "percent")] double? PercentSe,
    [Column("The component between photo plots (v1) over the squared total. For all, that of a survey without strata.")]
    double? PhotoRelativeVariance,
    [Column("The same for subsampled plots (v2). It includes v3 where that is NULL.")] double? SubsampleRelativeVariance,
    [Column("The same for ground plots (v3); NULL where no photo plot had two.")] double? GroundRelativeVariance);

[Table("three_stage_allocation", "The exact sample sizes of least cost for each target error, and of least error for each budget.")]
internal sealed record ThreeStageAllocationRow(
    [Column("separate: each stratum meets the target; stratified: their sum does; pooled: no strata.")] StrataUse Design,
    [Column("The stratum, or all for the whole survey.")] string Stratum,
    [Column("The standard error asked for; NULL for a budget.", "percent")] double? TargetSe,
    [Column("The most that may be spent; NULL for a target.")] double? Budget,
    [Column("Ground plots on each subsampled plot (l).")] int GroundPlotsPerPhoto,
    [Column("Photo plots to interpret (n); NULL where the goal is unattainable.")] int? PhotoPlots,
    [Column("Draws of photo plots for ground work (m).")] int? SubsampledPlots,
    [Column("The cost, in person-hours unless other costs were given.")] double? Cost,
    [Column("The predicted standard error.", "percent")] double? PercentSe,
    [Column("Why the goal is unattainable.")] string? Note);

[Table("three_stage_simulation", "Each allocation carried out many times on a synthetic forest that has the same variance components.")]
internal sealed record ThreeStageSimulationRow(
    [Column("stratified or pooled.")] StrataUse Design,
    [Column("The standard error asked for; NULL for a budget.", "percent")] double? TargetSe,
    [Column("The most that may be spent; NULL for a target.")] double? Budget,
    [Column("Ground plots on each subsampled plot (l).")] int GroundPlotsPerPhoto,
    [Column("Simulated surveys.")] int Replicates,
    [Column("The mean estimate less the true total, as a share of the true total.", "percent")] double PercentBias,
    [Column("The bias in standard errors of the simulation; beyond 3 either way would be evidence of bias.")] double? BiasZ,
    [Column("The standard error that the allocation predicts.", "percent")] double PredictedSe,
    [Column("The standard deviation of the simulated estimates.", "percent")] double AchievedSe,
    [Column("The root of the mean variance that the simulated surveys reported.", "percent")] double ReportedSe,
    [Column("The share of 95% t intervals that held the true total.")] double Coverage);

[Table("three_stage_photo_plot", "The photo plots drawn for the next survey, at random within strata of mapped mortality.")]
internal sealed record PhotoPlotRow(
    int Year,
    string Agent,
    [Column("The stratum of mapped mortality.")] string Stratum,
    [Column("Photo plots in the stratum (N).")] int FramePlots,
    [Column("The plot's name, from its place on the map.")] string PhotoPlot,
    [Column("Mapped dead trees over the plot's area.", "trees per acre")] double TreesPerAcre,
    byte[] GeomWkb);
