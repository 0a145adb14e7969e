using AdsPipeline.Model.Areas;
using AdsPipeline.Statistics.Autocorrelation;

namespace AdsPipeline.Stages.Patterns.Autocorrelation;

internal enum RunsPattern
{
    Clustered,
    Random,
    Uniform,
    None,
    Everywhere,
}

internal enum LocalCluster
{
    NotSignificant,
    HighHigh,
    LowLow,
    HighLow,
    LowHigh,
}

internal enum LocalSpot
{
    NotSignificant,
    Hot,
    Cold,
}

[Table("transect_pattern", "How each year's footprint is arranged along the frame's flown transects. " + LocalColumns.NoEvidence)]
internal sealed record TransectPattern(
    int Year,
    string Agent,
    [Column("The coefficient of variation of the transects' footprints, with n - 1 in the variance.")] double? Cv,
    [Column("Moran's I between consecutive transects; NULL if all have the same footprint.")] double? MoranI,
    [Column("Its standard score under randomisation.")] double? MoranZ,
    [Column("Its permutation p-value, with ties counted as extreme.")] double? MoranP,
    [Column("The tail of moran_p: greater, less or two_sided.")] Tail MoranTail,
    [Column("Unbroken stretches of damaged or undamaged transects.")] int? Runs,
    [Column("Their number expected by chance.")] double? RunsExpected,
    [Column("Their standard score; negative when damage is clustered.")] double? RunsZ,
    [Column("Its two-sided p-value, from the normal approximation.")] double? RunsP,
    [Column("By the runs test clustered, random or uniform; none or everywhere if no or every transect is damaged.")] RunsPattern? Pattern,
    [Column("Transects in the series: those of the frame that were flown.")] int Transects,
    [Column("Those with damage.")] int DamagedTransects);

[Table("forest_type_pattern", "How all damage of each forest type is arranged along the flown transects: Ha (2015), table A1. "
    + "A type has a row in each year that records it.")]
internal sealed record ForestTypePattern(
    int Year,
    [Column(AreaColumns.ForestTypeCode)] int? ForestTypeCode,
    [Column(AreaColumns.ForestType)] string? ForestType,
    [Column("Moran's I between consecutive transects; NULL if all have the same footprint.")] double? MoranI,
    [Column("Its standard score under randomisation.")] double? MoranZ,
    [Column("Unbroken stretches of damaged or undamaged transects.")] int? Runs,
    [Column("Their standard score; negative when damage is clustered.")] double? RunsZ,
    [Column("Its two-sided p-value, from the normal approximation.")] double? RunsP,
    [Column("As in transect_pattern.")] RunsPattern? Pattern,
    [Column("Transects in the series: those of the frame that were flown.")] int Transects,
    [Column("Those with damage of this type.")] int DamagedTransects);

[Table("transect_local_pattern", "Local Moran's I and Gi* of each flown transect. A series with no variation has no rows. "
    + LocalColumns.NoEvidence)]
internal sealed record TransectLocalPattern(
    int Year,
    string Agent,
    int TransectId,
    [Column(LocalColumns.Footprint)] double FootprintHa,
    [Column(LocalColumns.MoranI)] double? LocalMoranI,
    [Column(LocalColumns.MoranZ)] double? LocalMoranZ,
    [Column(LocalColumns.GiStar)] double? GiStar,
    [Column(LocalColumns.P)] double? P,
    [Column(LocalColumns.Q)] double? Q,
    [Column(LocalColumns.Cluster)] LocalCluster? Cluster,
    [Column(LocalColumns.Spot)] LocalSpot? Spot);

[Table("pattern_cell", "The cells of the coarse grid: those with forest, or without forest cover those in the study area.")]
internal sealed record PatternCell(
    [Column("The cell, numbered row by row from the north-west of the whole grid.")] int CellId,
    [Column("The easting of its centre.", "m")] double X,
    [Column("The northing of its centre.", "m")] double Y,
    [Column("Its side.")] double CellM,
    byte[] GeomWkb);

[Table("cell_local_pattern", "Local Moran's I and Gi* of each flown cell of the coarse grid. A surface with no variation has no rows. "
    + LocalColumns.NoEvidence)]
internal sealed record CellLocalPattern(
    int Year,
    string Agent,
    [Column("The cell, as in pattern_cell.")] int CellId,
    [Column(LocalColumns.Footprint)] double FootprintHa,
    [Column(LocalColumns.MoranI)] double? LocalMoranI,
    [Column(LocalColumns.MoranZ)] double? LocalMoranZ,
    [Column(LocalColumns.GiStar)] double? GiStar,
    [Column(LocalColumns.P)] double? P,
    [Column(LocalColumns.Q)] double? Q,
    [Column(LocalColumns.Cluster)] LocalCluster? Cluster,
    [Column(LocalColumns.Spot)] LocalSpot? Spot);

internal static class LocalColumns
{
    public const string NoEvidence = "Uneven forest and large polygons make scattered damage look clustered here; see hotspot.";
    public const string Footprint = "The area of the union of the agent's features here.";
    public const string MoranI = "Local Moran's I with binary weights; NULL without a flown neighbour.";
    public const string MoranZ = "Its standard score with the value here held fixed.";
    public const string GiStar = "Getis and Ord's Gi*, a standard score of the damage here and next door.";
    public const string P = "The two-sided p-value of both, by conditional permutation, with ties counted as extreme.";
    public const string Q = "That p-value adjusted for the false discovery rate within the year and agent.";
    public const string Cluster = "high_high, low_low, high_low or low_high (here, then next door), or not_significant.";
    public const string Spot = "By Gi*: hot, cold or not_significant. A place without damage is never hot.";
}
