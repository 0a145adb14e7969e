using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>The codes that occur in observations.</summary>
internal sealed record CodesInData
{
    public SortedSet<string> Agents { get; init; } = new(StringComparer.Ordinal);

    public SortedSet<string> Hosts { get; init; } = new(StringComparer.Ordinal);

    public SortedSet<int> DamageTypes { get; init; } = [];

    public SortedSet<int> ForestTypes { get; init; } = [];

    public static CodesInData Union(IEnumerable<CodesInData> sources)
    {
        var all = new CodesInData();
        foreach (var source in sources)
        {
            all.Agents.UnionWith(source.Agents);
            all.Hosts.UnionWith(source.Hosts);
            all.DamageTypes.UnionWith(source.DamageTypes);
            all.ForestTypes.UnionWith(source.ForestTypes);
        }

        return all;
    }

    public void Add(DamageObservation row)
    {
        Add(Agents, row.DcaCode);
        Add(Hosts, row.HostCode);
        Add(Hosts, row.HostGroupCode);
        Add(DamageTypes, row.DamageTypeCode);
        Add(ForestTypes, row.ForestTypeCode);
    }

    private static void Add(SortedSet<string> codes, string? code)
    {
        if (code is not null)
        {
            codes.Add(code);
        }
    }

    private static void Add(SortedSet<int> codes, int? code)
    {
        if (code is { } number)
        {
            codes.Add(number);
        }
    }
}

/// <summary>Writes the look-up tables, and the agents' rules as rows that SQL can join.</summary>
internal sealed class CodeRows(CodeBook codes, CodesInData present)
{
    public void Write(UnitContext unit, IReadOnlyList<Agent> agents)
    {
        unit.Write(agents.SelectMany(agent => RuleRows(agent.Rule, new(agent.Name, null, null, null))).Distinct());
        unit.Write(Named(codes.Agents, present.Agents, (code, name, family) => new AgentNameRow(code, name, family)));
        unit.Write(Named(codes.Hosts, present.Hosts, (code, name, family) => new HostNameRow(code, name, family)));
        unit.Write(Named(
            codes.DamageTypes, AsText(present.DamageTypes),
            (code, name, family) => new DamageTypeNameRow(Number(code)!.Value, name, family)));
    }

    private static IEnumerable<string> AsText(IEnumerable<int> numbers) => numbers.Select(number => $"{number}");

    private static int? Number(string? code) => CodeNames.AsNumber(code);

    private static IEnumerable<TRow> Named<TRow>(
        CodeNames names, IEnumerable<string> inData, Func<string, string?, string?, TRow> row) =>
        names.Entries.Select(entry => entry.Code).Union(inData)
            .OrderBy(code => Number(code) ?? int.MaxValue).ThenBy(code => code, StringComparer.Ordinal)
            .Select(code => row(code, names.NameOf(code), names.FamilyOf(code)));

    /// <summary>The codes of a list, within the one code that an outer rule has fixed, if it has.</summary>
    private static IEnumerable<string?> Narrow(CodeSet set, string? outer, IEnumerable<string> inData) =>
        set.IsEmpty ? new[] { outer }
        : outer is null ? set.Codes(inData).Cast<string?>()
        : set.Allows(outer) ? [outer]
        : [];

    /// <summary>
    /// A rule in codes and ranges, as the combinations of codes that it allows within <paramref
    /// name="outer"/>.
    /// </summary>
    private IEnumerable<AgentRuleRow> RuleRows(AgentRule rule, AgentRuleRow outer)
    {
        var leastPercent = new[] { rule.MinPercentAffected, outer.MinPercentAffected }.Max();
        var rows =
            from dca in Narrow(rule.DcaSet, outer.DcaCode, present.Agents)
            from host in Narrow(rule.HostSet, outer.HostCode, present.Hosts)
            from type in Narrow(
                rule.DamageTypeSet, outer.DamageTypeCode?.ToString(provider: null), AsText(present.DamageTypes))
            from forest in Narrow(
                rule.ForestTypeSet, outer.ForestTypeCode?.ToString(provider: null), AsText(present.ForestTypes))
            select new AgentRuleRow(outer.Agent, dca, host, Number(type), Number(forest), leastPercent);
        return rule.AnyOf.Count == 0
            ? rows
            : rows.SelectMany(row => rule.AnyOf.SelectMany(alternative => RuleRows(alternative, row)));
    }
}
