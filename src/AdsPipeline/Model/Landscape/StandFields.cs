using System.Globalization;
using AdsPipeline.Engine;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Landscape;

/// <summary>Finds the attributes among an inventory's fields, and reads one stand's. An unknown value is NaN.</summary>
internal sealed class StandFields
{
    public const string Species = "species", SpeciesPercent = "species_percent", LeadingAge = "PROJ_AGE_1";

    private const string SecondAge = "PROJ_AGE_2";
    private const int VriSpecies = 6;

    private readonly string file;
    private readonly HashSet<string> pines;
    private readonly double assumedPercent;
    private readonly List<string> wanted = [];
    private readonly Dictionary<StandAttribute, int> columns = [];
    private readonly List<(int Code, int? Percent)> species;
    private readonly int? secondAge;

    /// <param name="present">The inventory's fields.</param>
    public StandFields(StandSettings settings, IReadOnlyCollection<string> present, string file)
    {
        this.file = file;
        pines = [.. settings.PineSpecies.Select(AgentRule.Normalise)];
        assumedPercent = settings.Assume.GetValueOrDefault(SpeciesPercent, double.NaN);
        foreach (var (attribute, field) in settings.Fields.SelectMany(entry => entry.Value.Select(field => (entry.Key, field))))
        {
            if (!present.Contains(field, StringComparer.OrdinalIgnoreCase))
            {
                throw new InputException(
                    $"{file}: has no field '{field}' for risk.stands.fields.{attribute}. {Names.Suggest(field, present)}");
            }
        }

        int? Find(params IEnumerable<string> names)
        {
            if (names.FirstOrDefault(name => present.Contains(name, StringComparer.OrdinalIgnoreCase)) is not { } found)
            {
                return null;
            }

            wanted.Add(found);
            return wanted.Count - 1;
        }

        foreach (var attribute in StandAttribute.Layers.Where(attribute => !settings.Rasters.ContainsKey(attribute.Name)))
        {
            if (Find(settings.Fields.GetValueOrDefault(attribute.Name) ?? [attribute.Name, .. attribute.KnownFields]) is { } column)
            {
                columns[attribute] = column;
            }
        }

        var percents = Slots(settings, SpeciesPercent, VriPercent).Select(Find).ToList();
        species = [.. Slots(settings, Species, VriCode).Select(Find).TakeWhile(code => code is not null)
            .Select((code, slot) => (code!.Value, percents.ElementAtOrDefault(slot)))];
        var hasVriAge = columns.TryGetValue(StandAttribute.Age, out var age) && wanted[age] == LeadingAge;
        secondAge = hasVriAge && !settings.Fields.ContainsKey(StandAttribute.Age.Name) ? Find(SecondAge) : null;
    }

    /// <summary>The fields to read, in the order in which <see cref="Value"/> expects them.</summary>
    public IReadOnlyList<string> Wanted => wanted;

    private bool HasSpecies => species is [var leading, ..] && (leading.Percent is not null || assumedPercent >= 0);

    public bool Has(StandAttribute attribute) => columns.ContainsKey(attribute) || (attribute == StandAttribute.PinePercent && HasSpecies);

    public double Value(StandAttribute attribute, object?[] stand)
    {
        // The model asks for the pine's age, and the inventory has the ages of its first two species.
        if (attribute == StandAttribute.Age && species.Count > 1 && !IsPine(stand[species[0].Code]) && IsPine(stand[species[1].Code])
            && Number(stand, secondAge) is > 0 and var pineAge)
        {
            return pineAge;
        }

        return columns.TryGetValue(attribute, out var column) ? Number(stand, column) : PinePercent(stand);
    }

    // The full name, the province's shapefile name, and the two ways in which other tools cut it to ten letters.
    private static string[] VriCode(int slot) => slot == 1
        ? ["SPECIES_CD_1", "SPEC_CD_1", "SPECIES_CD", Species]
        : [$"SPECIES_CD_{slot}", $"SPEC_CD_{slot}", $"SPECIES_C{slot - 1}", Renumbered((2 * slot) - 3)];

    private static string[] VriPercent(int slot) => slot == 1
        ? ["SPECIES_PCT_1", "SPEC_PCT_1", "SPECIES_PC", SpeciesPercent]
        : [$"SPECIES_PCT_{slot}", $"SPEC_PCT_{slot}", $"SPECIES_P{slot - 1}", Renumbered((2 * slot) - 2)];

    private static string Renumbered(int number) => "SPECIES_" + $"{number}".PadLeft(2, '_');

    private static IEnumerable<string[]> Slots(StandSettings settings, string key, Func<int, string[]> known) =>
        settings.Fields.TryGetValue(key, out var own)
            ? own.Select(field => new[] { field })
            : Enumerable.Range(1, VriSpecies).Select(known);

    private bool IsPine(object? code) => pines.Contains(AgentRule.Normalise(Convert.ToString(code, CultureInfo.InvariantCulture) ?? ""));

    private double PinePercent(object?[] stand)
    {
        var total = 0.0;
        foreach (var slot in species.Where(slot => IsPine(stand[slot.Code])))
        {
            var percent = Number(stand, slot.Percent);
            total += percent is >= 0 and <= 100 ? percent : assumedPercent;
        }

        return Math.Min(100, total);
    }

    private double Number(object?[] stand, int? column) => (column is null ? null : stand[column.Value]) switch
    {
        null => double.NaN,
        string text when text.Trim() is "" or "NA" => double.NaN,
        string text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new InputException(
                $"{file}, field {wanted[column!.Value]}: '{text}' is not a number. Correct it, or name another in risk.stands.fields."),
        var number => Convert.ToDouble(number, CultureInfo.InvariantCulture),
    };
}
