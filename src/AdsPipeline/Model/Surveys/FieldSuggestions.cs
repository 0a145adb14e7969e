using System.Text.RegularExpressions;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Surveys;

/// <summary>A field whose values are years or dates.</summary>
internal sealed record YearField(string Name, IReadOnlyList<int> Years)
{
    public string Span => Years is [var only] ? $"{only}" : $"{Years.Count} years, {Years[0]}-{Years[^1]}";
}

/// <summary>
/// Finds the fields that probably hold the year or the agent, by their values and then their names.
/// </summary>
internal static partial class FieldSuggestions
{
    private const int SampledFeatures = 200;
    private const double MostValues = 0.8;

    // Narrower than the years that are accepted, so that fewer elevations pass for years.
    private const int FirstLikelyYear = 1940, LastLikelyYear = 2099;

    /// <summary>
    /// The likeliest first. Each lists every year in the layer, since files are often sorted by year.
    /// </summary>
    public static List<YearField> Years(SurveyLayer layer)
    {
        static int? Year(object? cell) =>
            CellText.Year(cell).Value is >= FirstLikelyYear and <= LastLikelyYear and var year ? year : null;

        // A serial number or a note may hold a year too, so text that is not named like a date must look like one.
        static bool LooksLikeDate(object cell) =>
            cell is string text ? DateOrYear().IsMatch(text.Trim()) : CellText.Number(cell).Value < 1e8;
        static bool Fits(string name, List<object> values) =>
            Mostly(values, cell => Year(cell) is not null && (YearName().IsMatch(name) || LooksLikeDate(cell)));

        int[] positions = [.. Sample(layer)
            .Where(field => Fits(field.Name, field.Values))
            .Select(field => field.Position)];
        var years = Array.ConvertAll(positions, _ => new SortedSet<int>());
        foreach (var feature in positions.Length > 0 ? layer.ReadFields(positions) : [])
        {
            foreach (var (index, cell) in feature.Values.Index())
            {
                years[index].UnionWith(Year(cell) is { } year ? [year] : []);
            }
        }

        return
        [
            .. positions.Select((position, index) => new YearField(layer.Fields.Names[position], [.. years[index]]))
                .OrderBy(field => EditingDate().IsMatch(field.Name))
                .ThenBy(field => !YearName().IsMatch(field.Name)),
        ];
    }

    /// <summary>The likeliest first.</summary>
    public static List<string> Agents(SurveyLayer layer, CodeBook codes)
    {
        // Single letters and pairs are codes of British Columbia's, but far more often something else.
        bool IsAgent(object cell) =>
            CodeText.Read(cell, codes.Agents).Codes is [{ Length: > 2 } code, ..]
                && codes.Agents.NameOf(code) is not null;

        return
        [
            .. Sample(layer)
                .Select(field => (field.Name, ByValue: Mostly(field.Values, IsAgent), ByName: AgentName().IsMatch(field.Name)))
                .Where(field => field.ByValue || field.ByName)
                .OrderByDescending(field => (field.ByValue, field.ByName))
                .Select(field => field.Name),
        ];
    }

    /// <summary>How to name the agent field, as whole sentences; null if no field looks like one.</summary>
    public static string? AgentAdvice(SurveyLayer layer, CodeBook codes, string key) =>
        Agents(layer, codes) is [var best, .. var others]
        ? $"The field {best} looks like the agent: add `fields: {{ dca: {best} }}`{In(key)}.{Also(others)}"
        : null;

    public static string YearAdvice(List<YearField> fields, string key) =>
        $"The field {fields[0].Name} looks like the year ({fields[0].Span}): add `fields: {{ year: "
        + $"{fields[0].Name} }}`{In(key)}."
        + Also([.. fields.Skip(1).Select(field => field.Name)]);

    /// <summary>
    /// Tells of a field that is named like a year and holds several of two digits, whose century is never guessed.
    /// Null if there is none.
    /// </summary>
    public static string? ShortYearAdvice(SurveyLayer layer, string key)
    {
        foreach (var (position, name, _) in Sample(layer).Where(field => YearName().IsMatch(field.Name)))
        {
            var values = layer.ReadFields([position]).Select(feature => CellText.Text(feature.Values[0]))
                .Where(text => !CellText.IsMissing(text) && text != "-1")
                .Distinct()
                .ToList();
            if (values.Count > 1 && values.TrueForAll(ShortYear().IsMatch))
            {
                return $"The field {name} may hold several years ({string.Join(", ", values.Take(3))}). If so, "
                    + $"write them with four digits, and add `fields: {{ year: {name} }}`{In(key)}.";
            }
        }

        return null;
    }

    public static bool IsEditingDate(string field) => EditingDate().IsMatch(field);

    private static string In(string key) => key == "" ? "" : $" to {key}";

    private static string Also(List<string> others) =>
        others.Count > 0 ? $" Or it may be {string.Join(" or ", others)}." : "";

    private static bool Mostly(List<object> values, Func<object, bool> fits) =>
        values.Count > 0 && values.Count(fits) >= MostValues * values.Count;

    /// <summary>The first values, other than blanks, of each field that has no meaning yet.</summary>
    private static IEnumerable<(int Position, string Name, List<object> Values)> Sample(SurveyLayer layer)
    {
        static bool IsGiven(object cell) =>
            CellText.Text(cell) is not ("0" or "-1") and var text && !CellText.IsMissing(text);

        int[] unused = [.. Enumerable.Range(0, layer.Fields.Names.Count).Except(layer.Fields.Positions)];
        var rows = layer.ReadFields(unused).Take(SampledFeatures).ToList();
        return unused.Select((position, index) =>
            (position, layer.Fields.Names[position], rows.Select(row => row.Values[index]).OfType<object>().Where(IsGiven).ToList()));
    }

    [GeneratedRegex("year|yr|date|ann[eé]e|jahr|a[nñ]o|season|time", RegexOptions.IgnoreCase)]
    private static partial Regex YearName();

    [GeneratedRegex("^(?:'|[0-9]{1,2}[./-][0-9]{1,2}[./-])?[0-9]{1,2}$")]
    private static partial Regex ShortYear();

    [GeneratedRegex("creat|modif|edit|updat|rev_|load|export", RegexOptions.IgnoreCase)]
    private static partial Regex EditingDate();

    [GeneratedRegex("^[0-9][0-9,./ :T+Z-]*$")]
    private static partial Regex DateOrYear();

    [GeneratedRegex("agent|pest|insect|cause|dca|disease|pathogen|ravageur|beetle", RegexOptions.IgnoreCase)]
    private static partial Regex AgentName();
}
