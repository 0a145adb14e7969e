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
    ValueUnread,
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
    [Column("The host tree's code, or else that of its host group.")] string? HostCode,
    [Column("The damage type's code: 2 is mortality; 1, 12, 13 and 14 are defoliation.")] int? DamageTypeCode,
    [Column("The legacy forest type's code.")] int? ForestTypeCode,
    [Column("The tree count, else its class's mid-point, else trees per acre times the measured acres.", "trees")] double? Trees,
    [Column("The share of trees affected, by the first rule of severity that applies; NULL if unrated.", "percent")]
    double? PercentAffected,
    [Column("The source's own severity or mortality code.")] string? Severity,
    [Column("The measured area; for a point, the area that the source gives it.")] double? AreaHa,
    [Column("The file, as in source_file.")] string Source,
    byte[] GeomWkb,
    [Column("The host group's code.")] string? HostGroupCode = null,
    [Column("What percent_affected comes from: ids_class, bc_class, bc_class_before_2004, trees_per_acre, stated_percent, "
        + "or a method of your own.")] string? RatingMethod = null);

[Table("surveyed_area", "The areas that were flown, where the sources say.")]
internal sealed record SurveyedArea(
    int Year,
    [Column("The feature's row number in the source.")] string FeatureId,
    [Column("The measured area. Surveyed areas may overlap.")] double AreaHa,
    [Column("The file, as in source_file.")] string Source,
    byte[] GeomWkb);

[Table("ingest_problem", "Every feature or layer that was repaired or left out, and every value that was not understood.")]
internal sealed record IngestProblem(
    [Column("The file, as in source_file.")] string Source,
    [Column("The feature, as in damage_observation; NULL for a whole layer.")] string? FeatureId,
    [Column("What was wrong.")] string Problem,
    [Column("repaired, left_out, or value_unread where one value counts as empty.")] ProblemAction Action,
    [Column("The survey year, if it is known.")] int? Year,
    [Column("The layer in the file; NULL for a duplicate.")] string? Layer);

[Table("ingest_layer", "The account of each layer of each survey file. "
    + "Features read = stored + left out + in other years + filtered out.")]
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
    [Column("Features outside the source's `years`.")] long FeaturesInOtherYears,
    [Column("The records that the file itself says the layer holds; NULL where it does not say.")]
    long? FeaturesStated = null,
    [Column("Features that do not meet the source's `filter`.")] long FeaturesFilteredOut = 0,
    [Column("Features that were left out as unusable, or are stated but were not found. `strict` allows none.")]
    long FeaturesLost = 0,
    [Column("Values that were present but not understood, each listed in ingest_problem. `strict` allows none.")]
    long ValuesUnread = 0,
    [Column("Why an ignored layer was not read.")] string? ReasonNotRead = null);

[Table("agent_rule", "The agents' rules, for joining to damage_observation: an observation belongs to an agent if any row matches, "
    + "and NULL matches every code. Names and families are listed as their codes, "
    + "and ranges as those of their codes that are in the data.")]
internal sealed record AgentRuleRow(
    string Agent,
    [Column("The agent code that is required.")] string? DcaCode,
    [Column("The code that is required of the host or the host group.")] string? HostCode,
    [Column("The damage type that is required.")] int? DamageTypeCode,
    [Column("The forest type that is required.")] int? ForestTypeCode = null,
    [Column("The least percent_affected that is required.", "percent")] double? MinPercentAffected = null);

[Table("agent_name", "The name and family of every known agent code, and of every code in the data.")]
internal sealed record AgentNameRow(
    [Column("The agent's code, as in damage_observation.")] string DcaCode,
    [Column("Its name; NULL for an unknown code.")] string? Name,
    [Column("Its family, such as bark beetles. An unknown number has that of its thousand.")] string? Family);

[Table("host_name", "The name and family of every known host and host group, and of every one in the data.")]
internal sealed record HostNameRow(
    [Column("The code of the host or host group, as in damage_observation.")] string HostCode,
    [Column("Its name; NULL for an unknown code.")] string? Name,
    [Column("Its family, such as pines.")] string? Family);

[Table("damage_type_name", "The name and family of every known damage type, and of every one in the data.")]
internal sealed record DamageTypeNameRow(
    [Column("The damage type's code, as in damage_observation.")] int DamageTypeCode,
    [Column("Its name; NULL for an unknown code.")] string? Name,
    [Column("Its family, such as defoliation.")] string? Family);
