namespace AdsPipeline.Model.Surveys;

internal enum FeatureKind
{
    Area,
    Point,
}

internal enum ProblemAction
{
    Repaired,
    LeftOut,
}

internal enum LayerRole
{
    Damage,
    Surveyed,
    Ignored,
}

[Table("damage_observation", "One row for each agent on a mapped feature. "
    + "A feature with several agents repeats its area, so sum transect_damage or damage_total instead.")]
internal sealed record DamageObservation(
    int Year,
    [Column("The feature's own identifier, or else its row number in the source.")] string FeatureId,
    [Column("area or point.")] FeatureKind Kind,
    [Column("The damage-causing agent's code, as text because British Columbia's are letters.")] string? DcaCode,
    [Column("The host tree's code.")] string? HostCode,
    [Column("The damage type's code: 2 is mortality; 1, 12, 13 and 14 are defoliation.")] int? DamageTypeCode,
    [Column("The legacy forest type's code.")] int? ForestTypeCode,
    [Column("The tree count, else its class's mid-point, else trees per acre times the measured acres.", "trees")] double? Trees,
    [Column("The mid-point of the percent-affected class.", "percent")] double? PercentAffected,
    [Column("The source's own severity or mortality code.")] string? Severity,
    [Column("The measured area; for a point, the area that the source gives it.")] double? AreaHa,
    [Column("The file, as in source_file.")] string Source,
    byte[] GeomWkb);

[Table("surveyed_area", "The areas that were flown, where the sources say.")]
internal sealed record SurveyedArea(
    int Year,
    [Column("The feature's row number in the source.")] string FeatureId,
    [Column("The measured area. Surveyed areas may overlap.")] double AreaHa,
    [Column("The file, as in source_file.")] string Source,
    byte[] GeomWkb);

[Table("ingest_problem", "Every feature that was repaired or left out.")]
internal sealed record IngestProblem(
    [Column("The file, as in source_file.")] string Source,
    [Column("The feature, as in damage_observation; NULL for a whole layer.")] string? FeatureId,
    [Column("What was wrong.")] string Problem,
    [Column("repaired or left_out.")] ProblemAction Action,
    [Column("The survey year, if it is known.")] int? Year,
    [Column("The layer in the file; NULL for a duplicate.")] string? Layer);

[Table("ingest_layer", "How each layer of each survey file was read. Features read = stored + left out + in other years.")]
internal sealed record IngestLayer(
    [Column("The file, as in source_file.")] string Source,
    [Column("The layer.")] string Layer,
    [Column("damage, surveyed or ignored.")] LayerRole Role,
    [Column("The layer's coordinate system.")] string? Crs,
    [Column("The field used for each meaning.")] string FieldMapping,
    [Column("Features read.")] long FeaturesRead,
    [Column("Features stored, before duplicates between files are removed.")] long FeaturesStored,
    [Column("Of those, the features that were repaired.")] long FeaturesRepaired,
    [Column("Features left out, each listed in ingest_problem.")] long FeaturesLeftOut,
    [Column("Features outside the source's `years`.")] long FeaturesInOtherYears);

[Table("agent_rule", "The agents' rules, for joining to damage_observation: an observation belongs to an agent if any row matches, "
    + "and NULL matches every code.")]
internal sealed record AgentRuleRow(
    string Agent,
    [Column("The agent code that is required.")] string? DcaCode,
    [Column("The host code that is required.")] string? HostCode,
    [Column("The damage type that is required.")] int? DamageTypeCode);
