using AdsPipeline.Model.Areas;

namespace AdsPipeline.Model.Frame;

[Table("transect", "Every strip that could be flown. Those with forest make up the sampling frame.")]
internal sealed record Transect(
    int TransectId,
    [Column("The strip's area.")] double AreaHa,
    [Column("Its forest, with cells on its edges shared by area; NULL without forest cover.")] double? ForestHa,
    [Column("Whether it has forest; true for all without forest cover.")] bool InFrame,
    [Column("Its stratum, 1 being the southernmost; NULL outside the frame.")] int? Stratum,
    [Column("The length of its flight line; for the user's own strips, their longest straight extent.")] double LengthKm,
    byte[] GeomWkb);

[Table("region", "The sub-areas of the summaries: thirds of the frame, or the user's polygons.")]
internal sealed record Region(
    [Column("The region.", Name = "region")] string Name,
    [Column("Its area.")] double AreaHa,
    byte[] GeomWkb);

[Table("transect_damage", "Damage on every transect of the frame, zeros included.")]
internal sealed record TransectDamage(
    int Year,
    string Agent,
    int TransectId,
    [Column("The area of the union of the agent's features. Statistics use this.")] double FootprintHa,
    [Column("The sum of the areas of the agent's distinct features, in which overlaps count twice.")] double MappedHa,
    [Column("Trees, shared among strips by area; NULL if there is damage but none of it has a count.", "trees")] double? Trees,
    [Column("The share of the strip that was flown, 0 to 1; NULL where surveyed areas are unknown. "
        + "Statistics leave out a strip with 0.")] double? SurveyedShare,
    [Column("The class of the agent's share of all damage on the strip; NULL for all, and without damage.")] SeverityClass? SeverityClass,
    [Column(AreaColumns.Affected)] double AffectedHa = 0,
    [Column(AreaColumns.Unrated)] double UnratedHa = 0);

/// <summary>An agent's share of all damage, Ha (2015), chapter 2.</summary>
internal enum SeverityClass
{
    Light,
    Moderate,
    Severe,
    VerySevere,
}

internal static class SeverityClasses
{
    /// <summary>The classes are in whole percents, so a share is rounded first. One below 1% counts as light.</summary>
    public static SeverityClass? Of(double share) => share switch
    {
        >= 0.495 => SeverityClass.VerySevere,
        >= 0.305 => SeverityClass.Severe,
        >= 0.105 => SeverityClass.Moderate,
        > 0 => SeverityClass.Light,
        _ => null,
    };
}
