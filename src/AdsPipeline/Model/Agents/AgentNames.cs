using AdsPipeline.Engine;

namespace AdsPipeline.Model.Agents;

internal static class AgentNames
{
    /// <summary>What is wrong with each chosen name that is not a known one.</summary>
    public static IEnumerable<string> Problems(IEnumerable<string> chosen, IReadOnlyList<string> known) =>
        chosen.Except(known).Select(name => $"there is no agent '{name}'. {Names.Suggest(name, known)}");
}
