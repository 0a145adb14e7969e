using AdsPipeline;

namespace LargestPatches;

[Section("largest_patches", "The largest polygons of each year, for a ground crew to visit first.")]
internal sealed record PatchSettings
{
    [Setting("How many to list for each year.", Min = 1)]
    public int Count { get; init; } = 5;
}

[Table("largest_patch", "The largest mapped polygons of each year.")]
internal sealed record LargestPatch(
    [Column("Survey year.")] int Year,
    [Column("1 is the largest.")] int Rank,
    [Column("The feature, as in damage_observation.")] string FeatureId,
    [Column("Its area.")] double AreaHa);

internal sealed class LargestPatchesStage : AddedStage<PatchSettings, LargestPatch>
{
    public override string Name => "largest_patches";

    public override IReadOnlyList<string> Reads => ["damage_observation"];

    // A polygon has one row for each agent on it, so it is made distinct first.
    protected override IEnumerable<LargestPatch> Compute(StageInput input, PatchSettings settings) => input.Read<LargestPatch>(
        """
        SELECT year, feature_id, area_ha, row_number() OVER (PARTITION BY year ORDER BY area_ha DESC, feature_id) AS rank
        FROM (SELECT DISTINCT year, source, feature_id, area_ha FROM damage_observation WHERE kind = 'area')
        QUALIFY rank <= ?
        ORDER BY year, rank
        """,
        settings.Count);
}
