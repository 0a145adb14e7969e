namespace AdsPipeline.Stages.Patterns.HotSpotTrends;

internal enum HotSpotStatus
{
    New,
    Persistent,
    Gone,
    NotCompared,
}

[Table("hotspot_region", "The share of each region's cells that pass the cell test, as about alpha of them do by chance.")]
internal sealed record HotSpotRegion(
    int Year,
    string Agent,
    [Column("The region. A cell belongs where its centre lies.")] string Region,
    [Column("Its cells that were tested.")] int CellsAtRisk,
    [Column("Those that are hot.")] int HotCells,
    [Column("Hot cells over cells at risk, 0 to 1; NULL if none is at risk.")] double? HotShare);

[Table("hotspot_change", "Hot cells against the survey before. Chance makes many, so this is no measure of change in damage.")]
internal sealed record HotSpotChange(
    int Year,
    string Agent,
    [Column("The survey before, which need not be of the year before. The first survey has no row.")] int PreviousYear,
    [Column("Hot now; tested then and not hot.")] double NewHa,
    [Column("Hot in both.")] double PersistentHa,
    [Column("Hot then; tested now and not hot.")] double GoneHa,
    [Column("Hot now, but unflown or not at risk then.")] double UntestedBeforeHa,
    [Column("Hot then, but unflown or not at risk now.")] double UntestedNowHa);

[Table("hotspot_history", "Each year's hot spots, significant or not, and those of the survey before that have no hot cell left.")]
internal sealed record HotSpotHistory(
    int Year,
    string Agent,
    [Column("persistent if it shares a hot cell with the other survey; else new or gone, or not_compared if that tested none of it.")]
    HotSpotStatus Status,
    [Column("The year of its row in hotspot: this one, or the survey before for one that is no longer hot.")] int HotspotYear,
    [Column("Its hotspot_id there.")] int HotspotId,
    [Column("Its area.")] double AreaHa,
    [Column("The most surveys running, up to this one, in which any one of its cells was hot; NULL if it is no longer hot.")]
    int? SurveysHot);

[Table("hotspot_profile", "The landscape under hot cells against all host cells, where it is known. The difference is not tested.")]
internal sealed record HotSpotProfile(
    int Year,
    string Agent,
    [Column("The region; NULL for the whole area.")] string? Region,
    [Column("age (years), pine_share (percent), elevation (m) or aspect (degrees clockwise from north).")] string Variable,
    [Column("The class, such as 80-100 or SE.")] string Class,
    [Column("Where the class starts; north starts at -22.5.")] double ClassFrom,
    [Column("Where the next one starts.")] double ClassTo,
    [Column("Hot host cells in the class.")] int HotCells,
    [Column("Host cells in the class: those flown that have pine where risk is modelled, otherwise those at risk.")] int HostCells,
    [Column("The class's share of the hot host cells, 0 to 1; NULL without any.")] double? ShareOfHot,
    [Column("The class's share of the host cells, 0 to 1.")] double ShareOfHost);
