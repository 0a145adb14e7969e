namespace AdsPipeline.Stages.Preparation.Summary;

internal enum AreaUnit
{
    Hectares,
    Acres,
}

[Section("summary", "The yearly summary, as an Excel workbook and as CSV.")]
internal sealed record SummarySettings
{
    [Setting("The unit of its areas: hectares or acres.")]
    public AreaUnit Unit { get; init; } = AreaUnit.Hectares;

    [Setting("The years to summarise; the latest if none is given.")]
    public IReadOnlyList<int> Years { get; init; } = [];
}
