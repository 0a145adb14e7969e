using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Stages.Patterns.HotSpots;

internal enum ConditionedOn
{
    ModelledRisk,
    Susceptibility,
    SuppliedRaster,
    ForestShare,
    StudyArea,
    SurveyedArea,
    DataExtent,
}

[Table("hotspot_summary", "Each year's hot-spot test for each agent: what it found, and how it ran.")]
internal sealed record HotSpotSummary(
    int Year,
    string Agent,
    [Column("Cells that were tested: those with risk above zero that were not wholly unflown.")] int CellsAtRisk,
    [Column("Cells whose p-value, after any control, is at most alpha.")] int HotCells,
    [Column("Hot cells over cells at risk, 0 to 1.")] double? HotShare,
    [Column("The area of the hot cells.")] double HotAreaHa,
    [Column("Groups of hot cells joined by their sides: the rows of hotspot.")] int Hotspots,
    [Column("Cells with significantly low density; NULL unless cold spots were asked for.")] int? ColdCells,
    [Column("Cold cells over cells at risk, 0 to 1.")] double? ColdShare,
    [Column("modelled_risk, susceptibility, supplied_raster, forest_share, study_area, surveyed_area or data_extent.")]
    ConditionedOn ConditionedOn,
    [Column("The algorithm that ran, 1 to 4; NULL if no cell is at risk.")] int? Algorithm,
    [Column("Randomized surfaces.")] int Randomizations,
    [Column("The significance level.")] double Alpha,
    [Column("What alpha bounds: none (each cell), false_discovery_rate or family_wise.")] ErrorControl Control,
    [Column("Features that were randomized.")] int Features,
    [Column("Features with a weight that took no part, because their kernels reach no cell at risk.")] int FeaturesOutOfReach,
    [Column("Any fallback, or that the randomizations were too few.")] string? Note);

[Table("hotspot", "Groups of hot cells joined by their sides.")]
internal sealed record HotSpot(
    int Year,
    string Agent,
    [Column("Its rank in the year and agent; 1 is the largest.")] int HotspotId,
    [Column("Its area.")] double AreaHa,
    [Column("Its highest density, in density.weight per hectare, without edge correction.")] double PeakDensity,
    [Column("Its mean density.")] double MeanDensity,
    byte[] GeomWkb);

[Table("coldspot", "Groups of cells, joined by their sides, with less density than chance explains. Empty unless asked for.")]
internal sealed record ColdSpot(
    int Year,
    string Agent,
    [Column("Its rank in the year and agent; 1 is the largest.")] int ColdspotId,
    [Column("Its area.")] double AreaHa,
    [Column("Its mean density, in density.weight per hectare, without edge correction.")] double MeanDensity,
    byte[] GeomWkb);
