using System.Text.RegularExpressions;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Setup;

/// <summary>Finds the field that best names a layer's shapes.</summary>
internal static partial class ZoneNameField
{
    private const int SampledFeatures = 500;

    /// <summary>Null if no field holds words.</summary>
    public static string? Of(SurveyLayer layer)
    {
        var names = layer.Fields.Names;
        var rows = layer.ReadFields([.. Enumerable.Range(0, names.Count)]).Take(SampledFeatures).ToList();
        int DistinctWords(int position) =>
            rows.Select(row => row.Values[position]).OfType<string>().Where(IsWords).Distinct().Count();

        // STATE_NAME is called a name too, but tells fewer counties apart than COUNTY does.
        return names
            .Select((name, position) => (Name: name, Words: DistinctWords(position)))
            .Where(field => field.Words > 0)
            .OrderByDescending(field => field.Name.Equals("name", StringComparison.OrdinalIgnoreCase))
            .ThenByDescending(field => NameLike().IsMatch(field.Name))
            .ThenByDescending(field => field.Words)
            .Select(field => field.Name)
            .FirstOrDefault();
    }

    private static bool IsWords(string text) => text.Any(char.IsLetter) && !Guid.TryParse(text, out _);

    [GeneratedRegex("name|^nom|label|title|county|district|owner|fire|incident|plot|unit", RegexOptions.IgnoreCase)]
    private static partial Regex NameLike();
}
