using AdsPipeline.Engine;

namespace AdsPipeline.Report.Assets;

/// <summary>The files of Report/Assets and the charting library, which are embedded in the assembly.</summary>
internal static class ReportAssets
{
    private const string Library = "plotly.min.js";

    private static readonly string[] StyleNames = ["report.css", "report-figures.css", "report-print.css"];

    /// <summary>In the order in which they run. A section's figures appear in the order in which they are declared.</summary>
    private static readonly string[] ScriptNames =
    [
        "report-data.js", "report-charts.js", "report-figures.js",
        "report-map-layers.js", "report-map-degrees.js", "report-map-view.js", "report-map.js",
        "report-damage.js", "report-pattern.js", "report-hotspots.js", "report-sampling.js", "report-fieldwork.js", "report-start.js",
    ];

    public static string Template => Read("report.liquid");

    public static IEnumerable<string> Styles => StyleNames.Select(Read);

    public static IEnumerable<string> Scripts => ScriptNames.Prepend(Library).Select(Read);

    /// <summary>Changes with any of the files, so that a new release writes the page again.</summary>
    public static string Hash => field ??= ContentHash.OfParts([Template, .. Styles, .. Scripts, Read("report-datasets.sql")]);

    public static string Read(string name)
    {
        using var stream = typeof(ReportAssets).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name);
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
