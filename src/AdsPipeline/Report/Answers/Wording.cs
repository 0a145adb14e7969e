using AdsPipeline.Geo;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Report.Answers;

internal enum AreaUnit
{
    Hectares,
    Acres,
}

/// <summary>How the page writes numbers and names. report-data.js does the same for the figures.</summary>
internal sealed class Wording(AreaUnit unit)
{
    public string AreaName => unit == AreaUnit.Acres ? "acres" : "ha";

    public double PerHectare => unit == AreaUnit.Acres ? 1 / Units.HectaresPerAcre : 1;

    /// <summary>mountain_pine_beetle becomes Mountain pine beetle.</summary>
    public static string Label(string agent) =>
        agent == Agent.All.Name ? "All damage" : char.ToUpperInvariant(agent[0]) + agent[1..].Replace('_', ' ');

    /// <summary>Never rounds a part to nothing or to the whole.</summary>
    public static string Percent(double share) => share switch
    {
        > 0 and < 0.0005 => "under 0.1%",
        >= 0.9995 and < 1 => "over 99.9%",
        > 0 and < 0.0995 or > 0.99 and < 1 => $"{share * 100:0.0}%",
        _ => $"{share * 100:N0}%",
    };

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public string Number(double hectares) => (hectares * PerHectare) switch
    {
        > 0 and < 0.05 => "under 0.1",
        > 0 and < 9.95 and var small => $"{small:0.0}",
        var large => $"{large:N0}",
    };

    public string Area(double hectares) => $"{Number(hectares)} {AreaName}";
}
