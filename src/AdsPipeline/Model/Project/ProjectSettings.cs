using System.Runtime.CompilerServices;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Model.Project;

/// <summary>The keys at the top of pipeline.yaml that are not a stage's section.</summary>
internal sealed record ProjectSettings : RunSettings, ICheckedSettings, ICrossCheckedSettings
{
    [Setting(
        "The projection for all results, in metres, such as EPSG:26913. Without it, an equal-area one is fitted to the data and kept.")]
    public string? Crs { get; init; }

    [Setting("the survey files, each a `path` or a `url`.")]
    public required IReadOnlyList<SurveySource> Damage { get; init; }

    [Setting("Polygons of the area that was flown. A surveyed-area layer inside a damage file is found without this.")]
    public IReadOnlyList<SurveySource> Surveyed { get; init; } = [];

    [Setting("Polygons that bound the analysis.")]
    public PolygonSource? StudyArea { get; init; }

    [Setting("Each agent's name and the rule that picks its observations. The default is the seven Colorado agents; `all` always exists.")]
    public IReadOnlyDictionary<string, AgentRule> Agents { get; init; } = DefaultAgents.Rules;

    [Setting("Whether a lost or unreadable record in any source stops the run before it publishes.")]
    public bool Strict { get; init; }

    /// <summary>Plans and estimates match the stored rules later, without the user's tables of codes.</summary>
    public override RunSettings AsStored(PipelineConfig config) =>
        this with { Agents = Agents.ToDictionary(agent => agent.Key, agent => agent.Value.InCodes(config.Codes())) };

    public IEnumerable<(string Key, string Problem)> Check(PipelineConfig config) => Agents.SelectMany(agent =>
        agent.Value.CheckNames(config.Codes()).Select(found => ($"agents.{agent.Key}.{found.Key}", found.Problem)));

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Damage.Count == 0)
        {
            yield return ("damage", "is empty. List at least one survey file.");
        }

        foreach (var name in Agents.Keys
            .Where(name => name.Equals(Agent.All.Name, StringComparison.OrdinalIgnoreCase) || name.Trim() == ""))
        {
            yield return ($"agents.{name}", $"'{name}' cannot name an agent: `all` always exists and holds every observation. "
                + "Choose another name.");
        }
    }

    public override IEnumerable<(string Key, string Problem)> CheckSources(IReadOnlyList<(string Key, DataSource Source)> sources)
    {
        foreach (var (key, source) in sources)
        {
            if (CrsSettings.Problem(source.Crs, forMeasuring: false) is { } problem)
            {
                yield return ($"{key}.crs", problem);
            }
        }

        if (CrsSettings.Problem(Crs, forMeasuring: true) is { } unfit)
        {
            yield return ("crs", unfit);
        }
    }
}

internal static class ProjectConfig
{
    private static readonly ConditionalWeakTable<PipelineConfig, IReadOnlyList<Agent>> Resolved = [];

    extension(PipelineConfig config)
    {
        public ProjectSettings Project => config.Get<ProjectSettings>();

        /// <summary>The configured agents, after `all`, with their rules in codes and ranges alone.</summary>
        public IReadOnlyList<Agent> Agents => Resolved.GetValue(config, Resolve);
    }

    private static IReadOnlyList<Agent> Resolve(PipelineConfig config) =>
        [Agent.All, .. config.Project.Agents.Select(agent => new Agent(agent.Key, agent.Value.InCodes(config.Codes())))];
}
