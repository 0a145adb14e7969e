using System.Text.RegularExpressions;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Cli.Printing;

/// <summary>A run's warnings for its summary, where one that recurs every year must not crowd out the others.</summary>
internal static partial class WarningDigest
{
    private const int MostShown = 12;

    /// <summary>Of the years' warnings that differ only in their numbers, the latest stands for all.</summary>
    public static List<string> Of(IEnumerable<RunWarning> warnings)
    {
        var lines = warnings.GroupBy(warning => warning.Year is null ? warning.Text : Number().Replace(warning.Text, "0"))
            .SelectMany(alike => Shorten([.. alike.OrderBy(warning => warning.Year)])).ToList();
        return lines.Count > MostShown
            ? [.. lines[..MostShown], $"and {lines.Count - MostShown} more; the table pipeline_warning has them all."]
            : lines;
    }

    private static IEnumerable<string> Shorten(List<RunWarning> alike) =>
        alike.Count > 2 && alike.DistinctBy(warning => warning.Year).Count() == alike.Count
            ? [$"{alike[^1].Text} Likewise in {Spans(alike[..^1].Select(warning => warning.Year))}; see pipeline_warning."]
            : alike.Select(warning => warning.Text);

    // Years in a row all lie the same distance from their places in the list.
    private static string Spans(IEnumerable<int?> years) => string.Join(", ", years.Index()
        .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
        .Select(span => span.Count() == 1 ? $"{span.Min()}" : $"{span.Min()}-{span.Max()}"));

    [GeneratedRegex(@"\d+(?:[,.]\d+)*")]
    private static partial Regex Number();
}
