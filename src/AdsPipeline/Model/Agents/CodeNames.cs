using System.Globalization;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Agents;

/// <param name="Also">Other names for it, such as the scientific one.</param>
internal sealed record NamedCode(string Code, string? Name, string? Family, IReadOnlyList<string> Also);

/// <summary>
/// The names and families of one kind of code: agents, hosts, damage types or forest types. Thread-safe.
/// </summary>
internal sealed class CodeNames
{
    private const int Thousand = 1000;

    private readonly OrderedDictionary<string, NamedCode> byCode = [];
    private readonly bool familyByThousand;

    /// <param name="entries">
    /// Where two have one code, the first counts. Where two have one name, the first is preferred.
    /// </param>
    /// <param name="familyByThousand">
    /// Whether a number without a family takes that of its thousand, as 11006 does of 11000.
    /// </param>
    public CodeNames(IEnumerable<NamedCode> entries, bool familyByThousand = false)
    {
        this.familyByThousand = familyByThousand;
        foreach (var entry in entries)
        {
            byCode.TryAdd(entry.Code, entry);
        }
    }

    public IEnumerable<NamedCode> Entries => byCode.Values;

    public IEnumerable<string> Families => Entries.Select(entry => entry.Family).OfType<string>().Distinct();

    private ILookup<string, string> ByName => field ??= Entries
        .SelectMany(
            entry => entry.Also.Prepend(entry.Name).OfType<string>().Select(name => (Key: Header.Key(name), entry.Code)))
        .Where(named => named.Key.Length > 0)
        .Distinct()
        .ToLookup(named => named.Key, named => named.Code);

    public static int? AsNumber(ReadOnlySpan<char> code) =>
        int.TryParse(code, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    public bool Has(string code) => byCode.ContainsKey(code);

    /// <summary>Null for an unknown code.</summary>
    public string? NameOf(string? code) => byCode.GetValueOrDefault(code ?? "")?.Name;

    public string? FamilyOf(string? code)
    {
        var thousand = familyByThousand ? AsNumber(code) / Thousand * Thousand : null;
        return byCode.GetValueOrDefault(code ?? "")?.Family ?? byCode.GetValueOrDefault($"{thousand}")?.Family;
    }

    /// <summary>The codes that have this name, whatever its case and punctuation, the preferred one first.</summary>
    public List<string> CodesNamed(string name) => [.. ByName[Header.Key(name)]];

    /// <summary>A family's codes, with ranges for its thousands so that unknown codes in them belong too.</summary>
    public List<string> CodesInFamily(string family)
    {
        var key = Header.Key(family);
        var spellings = Families.Where(known => Header.Key(known) == key).ToHashSet();
        var members = Entries.Where(entry => entry.Family is not null && spellings.Contains(entry.Family))
            .Select(entry => entry.Code);
        IEnumerable<string> WithItsThousand(string code) =>
            familyByThousand && AsNumber(code) is { } first && first % Thousand == 0
                ? RangesFrom(first, spellings)
                : [code];
        return [.. members.SelectMany(WithItsThousand)];
    }

    /// <summary>A thousand, without the codes in it that have been given another family.</summary>
    private IEnumerable<string> RangesFrom(int first, HashSet<string> family)
    {
        var end = first + Thousand;
        var moved = Entries.Where(entry => entry.Family is not null && !family.Contains(entry.Family))
            .Select(entry => AsNumber(entry.Code) ?? 0)
            .Where(code => code > first && code < end);
        var start = first;
        foreach (var stop in moved.Order().Append(end))
        {
            if (start < stop)
            {
                yield return $"{start}-{stop - 1}";
            }

            start = stop + 1;
        }
    }
}
