using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Agents;

/// <summary>A named series of observations.</summary>
internal sealed record Agent(string Name, AgentRule Rule)
{
    public static Agent All { get; } = new("all", new AgentRule());
}

/// <summary>What a rule can ask of an observation.</summary>
internal readonly record struct ObservedCodes(
    string? Dca, string? Host, int? DamageType,
    string? HostGroup = null, int? ForestType = null, double? PercentAffected = null);

/// <summary>
/// Picks observations. Every list that is given must hold the observation's code, and one of the alternatives must match.
/// </summary>
internal sealed record AgentRule : ICheckedSettings
{
    private static readonly CodeSet Any = new([], (_, _) => []);

    [Setting("Damage-causing agents: codes such as 11006 or IBM, ranges such as 11000-11999, or names.")]
    public IReadOnlyList<string> Dca { get => DcaSet.Terms; init => DcaSet = SetOf(value, codes => codes.Agents); }

    [Setting("Families of agents, such as bark beetles or defoliators.")]
    public IReadOnlyList<string> Family { get => FamilySet.Terms; init => FamilySet = new(value, CodesOfFamily); }

    [Setting("Hosts or host groups: codes, ranges, names, or families such as pines.")]
    public IReadOnlyList<string> Host { get => HostSet.Terms; init => HostSet = SetOf(value, codes => codes.Hosts); }

    [Setting("Damage types: codes, ranges, or names such as mortality.")]
    [JsonConverter(typeof(NumbersOrText))]
    public IReadOnlyList<string> DamageType
    {
        get => DamageTypeSet.Terms;
        init => DamageTypeSet = SetOf(value, codes => codes.DamageTypes);
    }

    [Setting("Legacy forest types: codes, ranges, or names such as aspen.")]
    [JsonConverter(typeof(NumbersOrText))]
    public IReadOnlyList<string> ForestType
    {
        get => ForestTypeSet.Terms;
        init => ForestTypeSet = SetOf(value, codes => codes.ForestTypes);
    }

    [Setting("The least percent affected. An unrated observation never meets it.", Min = 0, Max = 100)]
    public double? MinPercentAffected { get; init; }

    [Setting("Alternative rules, of which one must match. A list in place of a rule means the same.", Shorthand = true)]
    public IReadOnlyList<AgentRule> AnyOf { get; init; } = [];

    internal CodeSet DcaSet { get; private init; } = Any;

    internal CodeSet FamilySet { get; private init; } = Any;

    internal CodeSet HostSet { get; private init; } = Any;

    internal CodeSet DamageTypeSet { get; private init; } = Any;

    internal CodeSet ForestTypeSet { get; private init; } = Any;

    /// <summary>One spelling for a code that files store as 11006, "11006.0" or " ibm".</summary>
    public static string Normalise(string code)
    {
        if (code is [>= '1' and <= '9', ..] && !code.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return code;
        }

        var text = NumberText.ToAscii(PlainText.Of(code));
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number.ToString("0.########", CultureInfo.InvariantCulture)
            : text.TrimEnd('.').ToUpperInvariant();
    }

    public bool Matches(string? dca, string? host, int? damageType) =>
        Matches(new ObservedCodes(dca, host, damageType));

    public bool Matches(in ObservedCodes seen) =>
        DcaSet.Allows(seen.Dca)
        && FamilySet.Allows(seen.Dca)
        && (HostSet.Allows(seen.Host) || HostSet.Allows(seen.HostGroup))
        && DamageTypeSet.Allows(seen.DamageType)
        && ForestTypeSet.Allows(seen.ForestType)
        && (MinPercentAffected is not { } least || seen.PercentAffected >= least)
        && AnAlternativeMatches(seen);

    /// <summary>The same rule in codes and ranges alone, so that it means the same wherever it is stored.</summary>
    public AgentRule InCodes(CodeBook codes)
    {
        var plain = this with
        {
            Dca = (DcaSet.IsEmpty ? FamilySet : DcaSet).In(codes),
            Family = [],
            Host = HostSet.In(codes),
            DamageType = DamageTypeSet.In(codes),
            ForestType = ForestTypeSet.In(codes),
            AnyOf = [.. AnyOf.Select(rule => rule.InCodes(codes))],
        };
        return DcaSet.IsEmpty || FamilySet.IsEmpty
            ? plain
            : new AgentRule { Dca = FamilySet.In(codes), AnyOf = [plain] };
    }

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Dca.Count + Family.Count + Host.Count + DamageType.Count + ForestType.Count + AnyOf.Count == 0
            && MinPercentAffected is null)
        {
            yield return ("", "is an empty rule. Give `dca`, `family`, `host`, `damage_type`, `forest_type`, "
                + "`min_percent_affected` or `any_of`, as in { dca: [11006] }.");
        }

        foreach (var term in Dca.Concat(Host).Concat(DamageType).Concat(ForestType))
        {
            // A name may hold a comma, but then it has long words too.
            if (term.Split(',', ';') is { Length: > 1 } parts && parts.All(part => part.Trim().Length <= 5))
            {
                yield return ("", $"'{term}' is not one code. Write several as a list: [11029, 11030].");
            }

            if (CodeSet.AsRange(term) is { } range && range.First > range.Last)
            {
                yield return ("", $"'{term}' is not a rising range. Write one such as 11000-11999.");
            }
        }
    }

    /// <summary>
    /// Names that can never match. An unknown agent or host may be an agency's own, so it is allowed.
    /// </summary>
    public IEnumerable<(string Key, string Problem)> CheckNames(CodeBook codes)
    {
        foreach (var family in Family.Where(family => CodesOfFamily(codes, family).SequenceEqual([family])))
        {
            yield return ("family", $"there is no family '{family}'. {Names.Suggest(family, codes.Agents.Families)}");
        }

        (string Key, CodeSet Set, CodeNames Names)[] numbered =
            [("damage_type", DamageTypeSet, codes.DamageTypes), ("forest_type", ForestTypeSet, codes.ForestTypes)];
        foreach (var (key, set, names) in numbered)
        {
            foreach (var term in set.In(codes).Where(term => CodeNames.AsNumber(term) is null && CodeSet.AsRange(term) is null))
            {
                var choices = names.Entries.Select(entry => entry.Name).OfType<string>();
                yield return (key, $"'{term.ToLowerInvariant()}' is neither a code nor a known name. {Names.Suggest(term, choices)}");
            }
        }

        foreach (var (index, alternative) in AnyOf.Index())
        {
            foreach (var (key, problem) in alternative.CheckNames(codes))
            {
                yield return ($"any_of[{index}].{key}", problem);
            }
        }
    }

    private static CodeSet SetOf(IEnumerable<string> terms, Func<CodeBook, CodeNames> kind) =>
        new(terms.Select(Normalise), (codes, term) => CodeSet.Meaning(kind(codes), term));

    /// <summary>
    /// A family may be named by its thousand. An unknown one stands for itself, so that it matches nothing.
    /// </summary>
    private static IEnumerable<string> CodesOfFamily(CodeBook codes, string family)
    {
        var name = codes.Agents.FamilyOf(Normalise(family)) ?? family;
        return codes.Agents.CodesInFamily(name).DefaultIfEmpty(family);
    }

    // Asked of every observation for every agent in several stages, so it must not allocate.
    private bool AnAlternativeMatches(in ObservedCodes seen)
    {
        for (var i = 0; i < AnyOf.Count; i++)
        {
            if (AnyOf[i].Matches(seen))
            {
                return true;
            }
        }

        return AnyOf.Count == 0;
    }

    /// <summary>Plans and the record of runs store these codes as numbers.</summary>
    private sealed class NumbersOrText : JsonConverter<IReadOnlyList<string>>
    {
        public override IReadOnlyList<string> Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            [.. JsonElement.ParseValue(ref reader).EnumerateArray().Select(item => item.ToString())];

        public override void Write(
            Utf8JsonWriter writer, IReadOnlyList<string> value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(
                writer, value.Select(term => (object?)CodeNames.AsNumber(term) ?? term), options);
    }
}
