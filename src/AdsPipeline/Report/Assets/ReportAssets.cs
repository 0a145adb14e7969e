namespace AdsPipeline.Report.Assets;

/// <summary>The files of Report/Assets, the bundle of Report/Web and the charting library, which are embedded in the assembly.</summary>
internal static class ReportAssets
{
    public const string ChartLibraryName = "plotly.min.js";

    private static readonly string[] StyleNames = ["report.css", "report-figures.css", "report-bundle.css", "report-print.css"];

    /// <summary>In the order in which they run. A section's figures appear in the order in which they are declared.</summary>
    public static IReadOnlyList<string> ScriptNames { get; } =
    [
        "report-data.js", "report-charts.js", "report-figures.js", "report-bundle.js",
        "report-pattern.js", "report-sampling.js", "report-fieldwork.js", "report-start.js",
    ];

    public static string Template => Read("report.liquid");

    public static IEnumerable<string> Styles => StyleNames.Select(Read);

    public static Stream Open(string name) =>
        typeof(ReportAssets).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name);

    public static string Read(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
