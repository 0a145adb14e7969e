using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Surveys;

/// <summary>One agency's names for one meaning. A # in a name stands for the slots 1 to 3.</summary>
/// <param name="Unless">The names count only in a layer where no earlier field has this meaning.</param>
/// <param name="NoDamage">The values with which these fields say that there was no damage.</param>
internal sealed record FieldNames(
    string Meaning, IReadOnlyList<string> Names, string? Unless = null, string[]? NoDamage = null);

/// <summary>
/// The names that agencies give their fields and layers, from data/survey_fields.csv and
/// data/survey_layers.csv.
/// </summary>
internal static class SurveyFields
{
    private static readonly ILookup<string, string> LayerNames = CodeTable.Rows("survey_layers.csv")
        .SelectMany(row => Words(row[1]).Select(pattern => (Kind: row[0], Pattern: pattern)))
        .ToLookup(entry => entry.Kind, entry => entry.Pattern);

    /// <summary>In order of preference.</summary>
    public static IReadOnlyList<FieldNames> All { get; } =
    [
        .. CodeTable.Rows("survey_fields.csv")
            .Select(row => new FieldNames(row[0], Words(row[2]), row[3] == "" ? null : row[3], Words(row[4]))),
    ];

    public static IReadOnlyList<string> Meanings { get; } = [.. All.Select(row => row.Meaning).Distinct()];

    public static IEnumerable<string> NamesOf(string meaning) =>
        All.Where(row => row.Meaning == meaning).SelectMany(row => row.Names);

    /// <param name="kind">surveyed, not_flown or stand_in.</param>
    public static bool IsLayerOf(string kind, string layer) =>
        LayerNames[kind].Any(
            pattern => LocalPaths.Matches(pattern, layer) || LocalPaths.Matches(pattern, Header.Key(layer)));

    private static string[] Words(string cell) => cell.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
