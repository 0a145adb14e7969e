using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Frame;

namespace AdsPipeline.Stages.Preparation.Transects;

[Table("damage_total", "Each year's damage, inside the frame and out.")]
internal sealed record DamageTotal(
    int Year,
    string Agent,
    [Column("The area of the union of all the agent's features, wherever they lie.")] double FootprintHa,
    [Column("The part of that on transects of the frame.")] double InFrameHa,
    [Column("The sum of the areas of the agent's distinct features.")] double MappedHa,
    [Column("The agent's distinct features.")] int Features,
    [Column("Trees on them; NULL if there are features but none has a count.", "trees")] double? Trees,
    [Column("The share of the frame's area that was flown, 0 to 1; NULL where surveyed areas are unknown.")] double? SurveyedShare,
    [Column("The footprint over that of all agents, 0 to 1.")] double? ShareOfAll,
    [Column("The class of that share: light to 10%, moderate to 30%, severe to 49%, very_severe from 50%.")] SeverityClass? SeverityClass,
    [Column(AreaColumns.Affected)] double AffectedHa = 0,
    [Column(AreaColumns.Unrated)] double UnratedHa = 0,
    [Column(AreaColumns.RatingMethod)] string? RatingMethod = null);

[Table("damage_by_forest_type", "Damage by the forest type that the observers recorded. Types with no damage have no row.")]
internal sealed record DamageByForestType(
    int Year,
    string Agent,
    [Column("The forest type's code; NULL where none was recorded.")] int? ForestTypeCode,
    [Column(AreaColumns.ForestType)] string? ForestType,
    [Column("The area of the union of the features.")] double FootprintHa,
    [Column("The part of that on transects of the frame.")] double InFrameHa);

[Table("transect_forest_type", "All damage of each forest type on the frame's transects. Transects with none have no row.")]
internal sealed record TransectForestType(
    int Year,
    [Column(AreaColumns.ForestTypeCode)] int? ForestTypeCode,
    int TransectId,
    [Column(AreaColumns.Footprint)] double FootprintHa);

[Table("damage_by_region", "Damage in each region.")]
internal sealed record DamageByRegion(
    int Year,
    string Agent,
    [Column("The region.")] string Region,
    [Column("The area of the union of the agent's features in it.")] double FootprintHa);

[Table("damage_by_severity", "Transects and damage in each class of an agent's share of all damage on the transect.")]
internal sealed record DamageBySeverity(
    int Year,
    string Agent,
    [Column("light to 10%, moderate to 30%, severe to 49%, very_severe from 50%.")] SeverityClass SeverityClass,
    [Column("Transects in the class.")] int Transects,
    [Column("The agent's footprint on them.")] double FootprintHa);

[Table("survey_edition", "Each content that a year's survey has had, from the run that first published it.", Accumulates = true)]
internal sealed record SurveyEdition(
    [Column("The run, as in pipeline_run.")] int RunId,
    int Year,
    [Column("A hash of the year's geometry and attributes in the project's CRS.")] string Fingerprint,
    [Column("The year's distinct features.")] int Features);

[Table("damage_revision", "How a year's footprint changed when its survey was republished.", Accumulates = true)]
internal sealed record DamageRevision(
    [Column("The run that published the change, as in pipeline_run.")] int RunId,
    int Year,
    string Agent,
    [Column("The footprint that was published before.")] double PreviousHa,
    [Column("The footprint now.")] double FootprintHa,
    [Column("Now less before.")] double RevisionHa);
