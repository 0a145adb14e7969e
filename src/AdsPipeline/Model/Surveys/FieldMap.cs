using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// Which of a layer's fields carry each meaning, in each of its one or three slots. Of several, a row's first usable value counts.
/// </summary>
internal sealed class FieldMap
{
    private const int LegacySlots = 3;
    private static readonly string[] WholeFeatureMeanings =
        ["feature_id", "year", "point_acres", "point_hectares", "flown"];

    /// <summary>A table's geometry is read by the table's layer.</summary>
    private static readonly string[] GeometryMeanings = ["x", "y", "wkt"];

    private readonly Dictionary<string, int> positionByName;

    // For each slot and meaning, places in a feature's values.
    private readonly Dictionary<string, int[]>[] slots;
    private readonly List<int> positions = [];

    /// <param name="geometryFields">The columns from which a table takes its geometry, by meaning.</param>
    public FieldMap(
        IReadOnlyList<string> fields, SurveySource settings,
        IReadOnlyDictionary<string, string>? geometryFields = null)
    {
        Names = fields;
        positionByName = fields.Index().DistinctBy(field => Plain(field.Item))
            .ToDictionary(field => Plain(field.Item), field => field.Index);
        var names = Choose(settings, geometryFields);
        int[] Find(string meaning, int slot) =>
        [
            .. names[meaning]
                .Where(name => slot == 1 || name.Contains('#') || WholeFeatureMeanings.Contains(meaning))
                .Select(name => Position(name, slot))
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

    // Spreadsheets write "Area (ha)" for AREA_HA, and ArcGIS renames YEAR to YEAR_.
    public static string Plain(string name) => Header.Key(name);

    /// <summary>Adds the first of these fields to those read, and returns its place in a feature's values; null if there is none.</summary>
    public int? AlsoRead(params string[] names) =>
        Names.Index().Where(field => names.Contains(field.Item, StringComparer.OrdinalIgnoreCase))
            .Select(field => (int?)Place(field.Index)).FirstOrDefault();

    public bool Has(string meaning) => slots[0][meaning].Length > 0;

    /// <summary>Where in a feature's values the fields of this meaning are, in order of preference.</summary>
    public int[] Places(string meaning, int slot = 0) => slots[slot][meaning];

    public string NameAt(int place) => Names[positions[place]];

    public IEnumerable<string> FieldsOf(string meaning) =>
        slots.SelectMany(slot => slot[meaning]).Distinct().Select(NameAt);

    public override string ToString() =>
        string.Join("; ", SurveyFields.Meanings.Where(Has).Select(meaning => $"{meaning}: {string.Join(", ", FieldsOf(meaning))}"));

    /// <summary>The names to look for, by meaning.</summary>
    private Dictionary<string, List<string>> Choose(
        SurveySource settings, IReadOnlyDictionary<string, string>? geometryFields)
    {
        var names = SurveyFields.Meanings.ToDictionary(meaning => meaning, _ => new List<string>());
        var given = settings.Fields.Where(field => !GeometryMeanings.Contains(field.Key)).ToList();
        given.ForEach(field => names[field.Key].AddRange(field.Value));
        foreach (var (meaning, column) in geometryFields ?? new Dictionary<string, string>())
        {
            names[meaning].Add(column);
        }

        var taken = given.SelectMany(field => field.Value)
            .Select(name => Position(name, 1))
            .Where(position => position >= 0).ToHashSet();
        foreach (var known in SurveyFields.All)
        {
            var isSuperseded = known.Unless is { } other && names[other].Exists(name => Position(name, 1) >= 0);
            if (!settings.Fields.ContainsKey(known.Meaning) && !GeometryMeanings.Contains(known.Meaning)
                && !isSuperseded)
            {
                names[known.Meaning].AddRange(
                    known.Names.Where(name => known.Unless is null || !taken.Contains(Position(name, 1))));
            }
        }

        return names;
    }

    private int Position(string name, int slot) =>
        positionByName.GetValueOrDefault(Plain(name.Replace("#", $"{slot}")), -1);

    private int Place(int position)
    {
        if (!positions.Contains(position))
        {
            positions.Add(position);
        }

        return positions.IndexOf(position);
    }
}
