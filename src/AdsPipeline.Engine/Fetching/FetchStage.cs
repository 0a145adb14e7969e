using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Fetching;

[Table("source_file", "Every input file of the present results.")]
internal sealed record SourceFileRow(
    [Column("Its path from the configuration's folder, or its address without credentials.")] string Source,
    [Column("The setting that names it.")] string Setting,
    [Column("path or url.")] string Origin,
    [Column("Its SHA-256; for a folder or loose shapefile, that of its files' checksums and names.")] string Sha256,
    [Column("Its size.", "bytes")] long Bytes,
    [Column("When this content was downloaded, or a local file was last written, in UTC.")] DateTime RetrievedAt);

/// <summary>
/// Records what <see cref="SourceFetcher"/> found. That runs before any planning, because every key rests on its checksums.
/// </summary>
internal sealed class FetchStage : Stage
{
    public const string StageName = "fetch";

    public override string Name => StageName;

    public override IReadOnlyList<Type> Tables => [typeof(SourceFileRow)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan) => plan.Sources.GroupBy(file => file.Name).Select(uses =>
        new WorkUnit(uses.Key, unit => unit.Write(uses.Select(file =>
            new SourceFileRow(file.Name, file.Key, file.Settings.Url is null ? "path" : "url", file.Sha256, file.Bytes, file.RetrievedAt))))
        { IsTrivial = true }.Reads(uses).With("keys", uses.Select(file => file.Key)));
}
