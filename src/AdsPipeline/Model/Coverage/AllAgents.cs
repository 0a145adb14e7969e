using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Coverage;

internal static class AllAgents
{
    /// <summary>The values of `all`, or for a plain table without it the agents' sum.</summary>
    public static double[] Of(OrderedDictionary<string, double[]> damage) =>
        damage.GetValueOrDefault(Agent.All.Name)
        ?? [.. damage.GetAt(0).Value.Select((_, position) => damage.Values.Sum(agent => agent[position]))];
}
