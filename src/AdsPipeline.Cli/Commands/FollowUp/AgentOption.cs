using AdsPipeline.Engine;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Cli.Commands.FollowUp;

internal static class AgentOption
{
    /// <param name="name">A default agent's name, or agent codes separated by commas.</param>
    /// <returns>Null for all damage.</returns>
    public static Agent? Named(string? name)
    {
        if (name is null || name == Agent.All.Name)
        {
            return null;
        }

        if (DefaultAgents.Rules.TryGetValue(name, out var rule))
        {
            return new(name, rule);
        }

        var codes = name.Split(',');
        return codes.All(code => code.All(char.IsAsciiDigit) || code.Length <= 3)
            ? new(name, new() { Dca = codes })
            : throw new InputException(
                $"--agent takes codes, such as 11006, or a name, and there is no '{name}'. {Names.Suggest(name, DefaultAgents.Rules.Keys)}");
    }
}
