using AdsPipeline.Model.Agents;
using static AdsPipeline.Setup.YamlText;

namespace AdsPipeline.Setup;

/// <summary>The `agents` section of a new configuration.</summary>
internal static class ProposedAgents
{
    private const int MostAgents = 7;
    private const string UnknownAgent = "90000";

    /// <summary>Those that did the most damage: by area, or by trees where no area was mapped.</summary>
    public static List<string> FromSurveys(IEnumerable<LayerInspection> layers)
    {
        var worst = layers.SelectMany(layer => layer.Agents)
            .Where(count => count.Code != UnknownAgent)
            .GroupBy(count => count.Agent ?? count.Code)
            .Select(same => same.Aggregate((sum, next) => sum.Plus(next)))
            .OrderByDescending(count => (count.MappedHa, count.Trees, count.Observations))
            .ThenBy(count => count.Code, StringComparer.Ordinal)
            .Take(MostAgents)
            .ToList();
        return worst.Count == 0
            ? ["agents: {}"]
            : ["# These did the most damage in your files. The table damage_by_cause covers every code.", "agents:", .. Lines(worst)];
    }

    public static List<string> FromCodes(IEnumerable<string> codes) =>
    [
        "# These are a start. After a run, the table damage_by_cause shows which did the most damage.",
        "agents:",
        .. Lines(codes.Select(code => new CodeCount(code, null, CodeBook.BuiltIn.Agents.NameOf(code), 0)), reserved: []),
    ];

    /// <param name="reserved">Names that keep their meaning; by default, those of the default agents.</param>
    private static List<string> Lines(IEnumerable<CodeCount> agents, IEnumerable<string>? reserved = null)
    {
        HashSet<string> taken = [Agent.All.Name, .. reserved ?? DefaultAgents.Rules.Keys];
        var lines = new List<string>();
        foreach (var count in agents)
        {
            var isWord = CodeNames.AsNumber(count.Code) is null;
            string[] choices = [AsKey(count.Name ?? (isWord ? count.Code : "")), AsKey($"code {count.Code}"), $"agent_{lines.Count + 1}"];
            var name = count.Agent ?? choices.First(choice => choice != "" && taken.Add(choice));
            var rule = count.Agent is null ? new AgentRule { Dca = [count.Code] } : DefaultAgents.Rules[count.Agent];
            lines.Add($"  {Quoted(name)}: {Rule(rule)}{Amount(count)}");
        }

        return lines;
    }

    private static string Amount(CodeCount count) => count switch
    {
        { MappedHa: >= 1 } => $"  # its polygons add up to {count.MappedHa:N0} ha",
        { Trees: >= 1 } => $"  # {count.Trees:N0} trees",
        { Observations: > 0 } => $"  # {count.Observations:N0} in the files",
        _ => "",
    };

    private static string Rule(AgentRule rule)
    {
        (string Key, IEnumerable<string> Items)[] lists =
        [
            ("dca", rule.Dca.Select(Quoted)),
            ("host", rule.Host.Select(Quoted)),
            ("damage_type", rule.DamageType),
            ("any_of", rule.AnyOf.Select(Rule)),
        ];
        var given = lists.Where(list => list.Items.Any()).Select(list => $"{list.Key}: [{string.Join(", ", list.Items)}]");
        return $"{{ {string.Join(", ", given)} }}";
    }
}
