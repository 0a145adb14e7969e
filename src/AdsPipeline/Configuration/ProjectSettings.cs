namespace AdsPipeline.Configuration;

/// <summary>The keys at the top of pipeline.yaml that are not a stage's section.</summary>
internal sealed record ProjectSettings : ICheckedSettings
{
    [Setting(
        "The projection for all results, in metres, such as EPSG:26913. Without it, an equal-area one is fitted to the data and kept.")]
    public string? Crs { get; init; }

    [Setting("The folder for results and work files.")]
    public string Output { get; init; } = "out";

    [Setting("The seed of every random draw.")]
    public long Seed { get; init; } = 1;

    [Setting("the survey files, each a `path` or a `url`.")]
    public required IReadOnlyList<SurveySource> Damage { get; init; }

    [Setting("Polygons of the area that was flown. A surveyed-area layer inside a damage file is found without this.")]
    public IReadOnlyList<SurveySource> Surveyed { get; init; } = [];

    [Setting("Polygons that bound the analysis.")]
    public PolygonSource? StudyArea { get; init; }

    [Setting("Each agent's name and the rule that picks its observations. The default is the seven Colorado agents; `all` always exists.")]
    public IReadOnlyDictionary<string, AgentRule>? Agents { get; init; }

    [Setting("Seconds to wait for another run, or for a program that has the database open, before exiting 75.", Min = 0, Max = 86_400)]
    public double LockWaitS { get; init; } = 30;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Damage.Count == 0)
        {
            yield return ("damage", "is empty. List at least one survey file.");
        }

        foreach (var name in (Agents?.Keys ?? [])
            .Where(name => name.Equals(Agent.All.Name, StringComparison.OrdinalIgnoreCase) || name.Trim() == ""))
        {
            yield return ($"agents.{name}", $"'{name}' cannot name an agent: `all` always exists and holds every observation. "
                + "Choose another name.");
        }
    }
}
