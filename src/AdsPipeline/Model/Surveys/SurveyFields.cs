using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// The field names of the IDS, legacy and British Columbia schemas, and of point tables, from data/survey_fields.csv.
/// A name that ends in # stands for the legacy slots 1 to 3.
/// </summary>
internal static class SurveyFields
{
    private static readonly List<string[]> Rows = CodeTable.Rows("survey_fields.csv");

    public static IReadOnlyList<string> Meanings { get; } = [.. Rows.Select(row => row[0]).Distinct()];

    /// <summary>In order of preference.</summary>
    public static IEnumerable<string> NamesOf(string meaning) => Rows.Where(row => row[0] == meaning).SelectMany(row => row[2].Split(' '));
}
