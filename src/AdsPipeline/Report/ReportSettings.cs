using System.Text.RegularExpressions;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Report.Answers;

namespace AdsPipeline.Report;

[Section("report", "The page that every run writes to report/index.html.")]
internal sealed record ReportSettings
{
    [Setting("The page's heading.")]
    public string Title { get; init; } = "Forest damage survey";

    [Setting("The unit of area on the page. Tables and rasters are always in hectares.")]
    public AreaUnit Units { get; init; } = AreaUnit.Hectares;

    [Setting("A tile server that readers can turn on under the map. Until they do, the page asks nothing of the network.")]
    public BaseMapSettings? BaseMap { get; init; }
}

internal sealed partial record BaseMapSettings : ICheckedSettings
{
    [Setting("The address of Web Mercator tiles, with {z}, {x} and {y}. Every reader of the page can see it.", Shorthand = true)]
    public required string Url { get; init; }

    [Setting("The credit that the tiles' owner asks for, as plain text.")]
    public string? Attribution { get; init; }

    [Setting("The server's most detailed zoom level.", Min = 0, Max = 24)]
    public int MaxZoom { get; init; } = 16;

    /// <summary>The one server from which the page's security policy allows images.</summary>
    internal string Origin => Server().Match(Url).Value;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        const string Example = "as in \"https://tiles.example.org/{z}/{x}/{y}.png\"";
        string[] parts = ["{z}", "{x}", "{y}"];
        if (Origin == "")
        {
            yield return ("url", $"must start with http:// or https:// and one server's name, without a password or {{s}}, {Example}.");
        }
        else if (!parts.All(Url.Replace("{-y}", "{y}").Contains))
        {
            yield return ("url", $"must hold {{z}}, {{x}} and {{y}}, {Example}.");
        }
    }

    [GeneratedRegex(@"^https?://[A-Za-z0-9.-]+(:\d+)?(?=[/?])")]
    private static partial Regex Server();
}
