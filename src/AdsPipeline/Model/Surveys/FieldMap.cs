using System.Globalization;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// Which of a layer's fields carry each meaning, in each of its one or three slots. Of several, a row's first usable value counts.
/// </summary>
internal sealed class FieldMap
{
    public static readonly string[] NumericMeanings =
        ["year", "trees", "trees_midpoint", "trees_per_acre", "point_acres", "point_hectares"];

    private const int LegacySlots = 3;
    private static readonly string[] WholeFeatureMeanings = ["feature_id", "year", "point_acres", "point_hectares", "flown", "x", "y"];

    // For each slot and meaning, places in a feature's values.
    private readonly Dictionary<string, int[]>[] slots;
    private readonly List<int> positions = [];

    public FieldMap(IReadOnlyList<string> fields, SurveySource settings)
    {
        Names = fields;
        var known = fields.Index().DistinctBy(field => Plain(field.Item)).ToDictionary(field => Plain(field.Item), field => field.Index);
        int[] Find(string meaning, int slot) =>
        [
            .. NamesOf(meaning, settings)
                .Where(name => slot == 1 || name.EndsWith('#') || WholeFeatureMeanings.Contains(meaning))
                .Select(name => known.GetValueOrDefault(Plain(name.Replace("#", $"{slot}")), -1))
                .Where(position => position >= 0)
                .Select(Place),
        ];
        slots = [.. Enumerable.Range(1, LegacySlots)
            .Select(slot => SurveyFields.Meanings.ToDictionary(meaning => meaning, meaning => Find(meaning, slot)))
            .Where((meanings, index) => index == 0 || meanings["dca"].Length > 0)];
    }

    /// <summary>All of the layer's fields.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The fields to read, as positions in <see cref="Names"/>.</summary>
    public int[] Positions => [.. positions];

    public int Slots => slots.Length;

    public static IEnumerable<string> NamesOf(string meaning, SurveySource settings) =>
        settings.Fields.GetValueOrDefault(meaning) ?? SurveyFields.NamesOf(meaning);

    /// <summary>Adds the first of these fields to those read, and returns its place in a feature's values; null if there is none.</summary>
    public int? AlsoRead(params string[] names) =>
        Names.Index().Where(field => names.Contains(field.Item, StringComparer.OrdinalIgnoreCase))
            .Select(field => (int?)Place(field.Index)).FirstOrDefault();

    public bool Has(string meaning) => slots[0][meaning].Length > 0;

    public IEnumerable<string> FieldsOf(string meaning) =>
        slots.SelectMany(slot => slot[meaning]).Distinct().Select(place => Names[positions[place]]);

    /// <summary>The first number in the range. Text that is no number, such as an overflowed field's stars, counts as missing.</summary>
    public double? Number(object?[] values, string meaning, int slot = 0, double min = double.Epsilon, double max = double.MaxValue)
    {
        foreach (var place in slots[slot][meaning])
        {
            var number = values[place] switch
            {
                long whole => whole,
                double real => real,
                string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) => parsed,
                _ => double.NaN,
            };
            if (number >= min && number <= max)
            {
                return number;
            }
        }

        return null;
    }

    public int? Year(object?[] values) => (int?)Number(values, "year", 0, SurveySource.FirstYear, SurveySource.LastYear);

    public int? DamageType(object?[] values, int slot) => (int?)Number(values, "damage_type", slot, 1, 99_998);

    /// <summary>The first value that is not empty, as text.</summary>
    public string? Text(object?[] values, string meaning, int slot = 0)
    {
        foreach (var place in slots[slot][meaning])
        {
            if (Convert.ToString(values[place], CultureInfo.InvariantCulture)?.Trim() is { Length: > 0 } text)
            {
                return text;
            }
        }

        return null;
    }

    /// <summary>A code in its one spelling; null for the surveys' marks of no data.</summary>
    public string? Code(object?[] values, string meaning, int slot = 0) =>
        Text(values, meaning, slot) is { } text && AgentRule.Normalise(text) is not ("-1" or "0" or "99999" or ['*', ..]) and var code
            ? code
            : null;

    public override string ToString() =>
        string.Join("; ", SurveyFields.Meanings.Where(Has).Select(meaning => $"{meaning}: {string.Join(", ", FieldsOf(meaning))}"));

    // Spreadsheets write "Area (ha)" for AREA_HA, and ArcGIS renames YEAR to YEAR_.
    public static string Plain(string name) => Header.Key(name);

    private int Place(int position)
    {
        if (!positions.Contains(position))
        {
            positions.Add(position);
        }

        return positions.IndexOf(position);
    }
}
