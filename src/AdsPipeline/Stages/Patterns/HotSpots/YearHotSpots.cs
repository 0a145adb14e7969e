using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Stages.Patterns.HotSpots;

/// <summary>Tests one year's agents, side by side where threads are free, and writes their rows.</summary>
internal sealed class YearHotSpots(
    SurveyYear survey, UnitResult density, PipelineConfig config, Crs crs, ArenaPool arenas, UnitContext unit)
{
    /// <param name="conditioningOf">An agent's conditioning, with any fallback or assumption behind it.</param>
    public void Write(Func<Agent, (Conditioning Conditioning, string? Note)> conditioningOf)
    {
        var agents = config.Agents;
        var untouched = new UntouchedTiles();
        var tested = new AgentSpots[agents.Count];
        void Test(int index, Arena arena)
        {
            var (conditioning, note) = conditioningOf(agents[index]);
            var ofAgent = new AgentHotSpots(agents[index].Name, survey, density, config, crs, untouched, arena, unit);
            tested[index] = ofAgent.Write(conditioning, note);
        }

        // The unit's memory allows for two at a time. `all` comes first, and so gets the largest arena.
        var last = -1;
        Parallel.For(0, HotSpotStage.AgentsAtOnce, unit.Parallel, _ =>
        {
            while (Interlocked.Increment(ref last) is var index && index < agents.Count)
            {
                arenas.Use(arena => Test(index, arena));
            }
        });

        List<HotSpotSummary> summaries = [.. tested.Select(agent => agent.Summary)];
        unit.Write(summaries);
        unit.Write(tested.SelectMany(agent => agent.Hot));
        unit.Write(tested.SelectMany(agent => agent.Cold));
        WarnOnce(tested);
        if (HotSpotSentences.SeedWarning(summaries) is { } warning)
        {
            unit.Warn(warning);
        }
    }

    private void WarnOnce(AgentSpots[] tested)
    {
        var agentsByText = from agent in tested from text in agent.Warnings group agent.Summary.Agent by text;
        foreach (var agents in agentsByText)
        {
            var whose = agents.Count() == tested.Length ? "" : $" for {string.Join(", ", agents)}";
            unit.Warn($"Hot spots in {survey.Year}{whose}: {agents.Key}");
        }
    }
}
