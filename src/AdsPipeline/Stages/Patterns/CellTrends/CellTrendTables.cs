using AdsPipeline.Statistics.Trends;

namespace AdsPipeline.Stages.Patterns.CellTrends;

[Table("cell_trend", "The history of each cell of the grid that was ever damaged or hot. The classes describe it, and are no test.")]
internal sealed record CellTrend(
    string Agent,
    [Column("The easting of the cell's centre, as in cell_damage.")] double X,
    [Column("The northing of its centre.")] double Y,
    [Column("Its centre in WGS 84.", "degrees")] double Longitude,
    [Column("Its centre in WGS 84.", "degrees")] double Latitude,
    [Column(
        "new, consecutive, intensifying, persistent, diminishing, sporadic, oscillating or historical; one of those "
        + "ending in _cold; or no_pattern. NULL if the cell was flown too seldom.")]
    TrendClass? TrendClass,
    [Column("Getis and Ord's Gi* of the cell in last_year: a standard score of the damage around it, then and in the survey before.")]
    double GiZ,
    [Column("The Mann-Kendall score of its Gi* over the surveys, positive for a rise; NULL without a class, or if Gi* never changed.")]
    double? TrendZ,
    [Column("The surveys that flew it, or may have.")] int Surveys,
    [Column("Those in which it was hot.")] int HotSurveys,
    [Column("The last survey that flew it. The class holds as of then.")] int LastYear,
    [Column("The last survey in which it was hot.")] int? LastHotYear,
    [Column("Why it has no class.")] string? Reason);

[Table("cell_trend_summary", "What each agent's trend classes rest on, or why there are none. Its areas are of cells flown in last_year.")]
internal sealed record CellTrendSummary(
    string Agent,
    [Column("The survey years.")] int Surveys,
    [Column("The first.")] int FirstYear,
    [Column("The last.")] int LastYear,
    [Column("The side of a square as large as the grid's middle cell.")] double CellM,
    [Column("Whether some year has no surveyed areas, so that all its cells counted as flown.")] bool AssumesAllFlown,
    [Column("Why the agent has no classes; NULL if it has.")] string? Reason,
    [Column("Cells that are new, consecutive or intensifying.")] double? EmergingHa,
    [Column("Cells that are persistent.")] double? PersistentHa,
    [Column("Cells that are sporadic or oscillating.")] double? RecurringHa,
    [Column("Cells that are diminishing or historical.")] double? FadingHa,
    [Column("Cells of no other of these groups that were hot in an earlier survey.")] double? FormerlyHotHa,
    [Column("Cells of cell_trend that were flown too seldom for a class, or not in last_year.")] double? UnclassedHa);
