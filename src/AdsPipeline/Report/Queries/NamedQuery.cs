using System.Text.RegularExpressions;
using AdsPipeline.Report.Assets;

namespace AdsPipeline.Report.Queries;

/// <summary>One of the queries in a .sql asset. Each follows a line "-- name: description" and ends with a semicolon.</summary>
internal sealed partial record NamedQuery(string Name, string Description, string Select)
{
    /// <summary>The tables, views and subqueries that it names.</summary>
    public IEnumerable<string> Sources => SourceName().Matches(Select).Select(match => match.Groups[1].Value);

    public static List<NamedQuery> In(string asset) =>
    [
        .. Block().Matches(ReportAssets.Read(asset))
            .Select(match => new NamedQuery(match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value)),
    ];

    [GeneratedRegex(@"^-- (\w+): ([^\n]+)\n(.+?);$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\b(?:FROM|JOIN) (\w+)")]
    private static partial Regex SourceName();
}
