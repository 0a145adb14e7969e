namespace AdsPipeline.Model.Agents;

/// <summary>The seven agents of Ha (2015), from data/default_agents.csv, where each row is one alternative.</summary>
internal static class DefaultAgents
{
    public static IReadOnlyDictionary<string, AgentRule> Rules { get; } = CodeTable.Rows("default_agents.csv")
        .GroupBy(row => row[0], row => new AgentRule { Dca = Codes(row[1]), Host = Codes(row[2]), DamageType = Codes(row[3]) })
        .ToDictionary(agent => agent.Key, agent => agent.Count() == 1 ? agent.First() : new AgentRule { AnyOf = [.. agent] });

    private static string[] Codes(string cell) => cell.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
