using AdsPipeline.Model.Landscape;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>What stands for an agent's risk in a year.</summary>
internal enum RiskBasis
{
    ModelledRisk,
    Susceptibility,
    SuppliedRaster,
    None,
}

[Table("risk_summary", "The risk behind each year's hot spots, and the coming year's, for agents with a model or a raster.")]
internal sealed record RiskSummary(
    [Column("The year that the risk is for. Its beetle pressure comes from the year before.")] int Year,
    string Agent,
    [Column("modelled_risk, susceptibility, supplied_raster, or none, which leaves hot spots to forest cover.")] RiskBasis ConditionedOn,
    [Column("Cells where that is above zero.")] long CellsAtRisk,
    [Column("Their area.")] double AtRiskHa,
    [Column("The mean risk of those cells: 0 to 100 for the model, on its own scale for a supplied raster.")] double? MeanRisk = null,
    [Column("The highest risk.")] double? MaxRisk = null,
    [Column("The mean susceptibility of susceptible cells, 0 to 100.")] double? MeanSusceptibility = null,
    [Column("The mean beetle pressure on them, 0 to 1.")] double? MeanPressure = null,
    [Column("The form of susceptibility: percent_pine or basal_area.")] RiskVariant? Variant = null,
    [Column("Whether the location factor was applied; if not, it is 1.")] bool? LocationFactor = null,
    [Column("Area in the inventory whose susceptibility is unknown for want of an attribute. It is not at risk.")] double? UnknownHa = null,
    [Column("The trees behind the pressure; NULL if there is damage but no count.", "trees")] double? InfestedTrees = null,
    [Column("The year before's features that have no tree count.")] int? FeaturesWithoutCount = null,
    [Column("The share of susceptible area not flown the year before; NULL where surveyed areas are unknown.")] double? UnflownShare = null,
    [Column("Each fallback and assumption behind the row, or NULL.")] string? Note = null);
