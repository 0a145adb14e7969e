namespace AdsPipeline.Report.Changes;

internal enum Breakdown
{
    Agent,
    Cause,
    Host,
}

[Table("common_ground", "The ground that a survey and the one before both flew. Only where either records its surveyed areas.")]
internal sealed record CommonGround(
    int Year,
    [Column("The survey before, which need not be of the year before.")] int PreviousYear,
    [Column("Flown in both. A survey that records no surveyed areas is taken to have flown everything.")] double AreaHa,
    [Column("Flown in this survey; NULL if it is not recorded.")] double? FlownHa,
    [Column("Flown in the survey before; NULL if it is not recorded.")] double? PreviousFlownHa);

[Table("common_ground_damage", "Both surveys' damage on common_ground. What neither has there has no row.")]
internal sealed record CommonGroundDamage(
    int Year,
    [Column("agent; cause, for each code among all damage; or host, for each of an agent's hosts.")] Breakdown Breakdown,
    string Agent,
    [Column("The cause's or host's code; NULL for an agent, and where none was recorded.")] string? Code,
    [Column("The area of the union of this survey's features, on that ground.")] double FootprintHa,
    [Column("The same for the survey before.")] double PreviousFootprintHa);
