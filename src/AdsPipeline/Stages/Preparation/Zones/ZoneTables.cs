using AdsPipeline.Model.Areas;

namespace AdsPipeline.Stages.Preparation.Zones;

[Table("zone", "The zones of each layer in `zones`, with any buffer.")]
internal sealed record Zone(
    [Column("The layer's name in pipeline.yaml.")] string ZoneLayer,
    [Column("The zone's name, unique in its layer.")] string ZoneName,
    [Column("Its area.")] double AreaHa,
    [Column("The shapes with this name that were merged into it.")] int Features,
    [Column("The share of it inside `study_area`, or without one inside the box around the transects, 0 to 1.")] double StudyShare,
    [Column("Says if it had no name, was merged, or lies outside the study area.")] string? Note,
    byte[] GeomWkb);

[Table("zone_damage", "Damage in every zone, zeros included. Zones may overlap, and so need not add up.")]
internal sealed record ZoneDamage(
    [Column("The layer's name in pipeline.yaml.")] string ZoneLayer,
    [Column("The zone, as in zone.")] string ZoneName,
    int Year,
    string Agent,
    [Column(AreaColumns.Footprint)] double FootprintHa,
    [Column(AreaColumns.Affected)] double AffectedHa,
    [Column(AreaColumns.Unrated)] double UnratedHa,
    [Column(AreaColumns.New)] double NewHa,
    [Column(AreaColumns.Cumulative)] double CumulativeHa,
    [Column("Trees, shared by area; NULL if there is damage but none of it has a count.", "trees")] double? Trees,
    [Column("The share of the zone that was flown, 0 to 1; NULL where surveyed areas are unknown.")] double? SurveyedShare);
