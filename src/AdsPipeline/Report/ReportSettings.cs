using AdsPipeline.Report.Answers;

namespace AdsPipeline.Report;

[Section("report", "The page that every run writes to report/index.html.")]
internal sealed record ReportSettings
{
    [Setting("The page's heading.")]
    public string Title { get; init; } = "Forest damage survey";

    [Setting("The unit of area on the page. Tables and rasters are always in hectares.")]
    public AreaUnit Units { get; init; } = AreaUnit.Hectares;
}
