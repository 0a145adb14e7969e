using AdsPipeline.Engine.Warehouse;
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
    [Column("Cells that pass the cell test for low density; NULL unless cold spots were asked for.")] int? ColdCells,
    [Column("Cold cells over cells at risk, 0 to 1.")] double? ColdShare,
    [Column("modelled_risk, susceptibility, supplied_raster, forest_share, study_area, surveyed_area or data_extent.")]
    ConditionedOn ConditionedOn,
    [Column("The algorithm that ran, 1 to 4; NULL if no cell is at risk.")] int? Algorithm,
    [Column("Randomized surfaces.")] int Randomizations,
    [Column("The significance level.")] double Alpha,
    [Column("What alpha bounds: none (each cell), false_discovery_rate or family_wise.")] ErrorControl Control,
    [Column("Features that were randomized.")] int Features,
    [Column("Features with a weight that took no part, because their kernels reach no cell at risk.")] int FeaturesOutOfReach,
    [Column("Any fallback, or that the randomizations were too few.")] string? Note,
    [Column("Spots whose own p_value is at most 0.05: those more clustered than chance.")] int SignificantHotspots,
    [Column("Their area.")] double SignificantAreaHa,
    [Column("The hot_share that the same patches get when scattered at random; NULL under a control, or with no cell at risk.")]
    double? ExpectedHotShare,
    [Column("What moved: the connected pieces of damage that the features make.")] int Patches,
    [Column("About how many would settle the significant spots; NULL if another seed already gives nearly the same.")]
    int? RandomizationsNeeded,
    [Column("Whether all the ground counted as flown, because the year has no surveyed areas.")] bool AssumesAllFlown);

[Table("hotspot", "Groups of hot cells joined by their sides. Chance makes many: go by p_value.")]
[CellOutlines]
internal sealed record HotSpot(
    int Year,
    string Agent,
    [Column("Its rank in the year and agent; 1 is the largest.")] int HotspotId,
    [Column("Its area.")] double AreaHa,
    [Column("Its highest density, in density.weight per hectare, without edge correction.")] double PeakDensity,
    [Column("Its mean density.")] double MeanDensity,
    byte[] GeomWkb,
    [Column("The share of randomizations with as strong a cluster anywhere on the map. The spot is significant at 0.05 or less.")]
    double PValue);

[Table("coldspot", "Groups of cells, joined by their sides, that pass the cell test for low density, as some do by chance. Only on request.")]
[CellOutlines]
internal sealed record ColdSpot(
    int Year,
    string Agent,
    [Column("Its rank in the year and agent; 1 is the largest.")] int ColdspotId,
    [Column("Its area.")] double AreaHa,
    [Column("Its mean density, in density.weight per hectare, without edge correction.")] double MeanDensity,
    byte[] GeomWkb);
