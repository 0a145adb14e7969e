using System.Text.Json;
using System.Text.Json.Nodes;
using AdsPipeline.Sources;
using AdsPipeline.Tabular;

namespace AdsPipeline.Configuration;

/// <summary>A pipeline.yaml that has been read and checked. Immutable.</summary>
internal sealed class PipelineConfig
{
    public const string DefaultFile = "pipeline.yaml";

    private readonly Dictionary<Type, object> sections;
    private readonly SettingsBinder binder = new();

    private PipelineConfig(string path, ConfigNode root)
    {
        File = Path.GetFullPath(path);
        sections = binder.BindRoot(root);
    }

    public string File { get; }

    /// <summary>What the file's paths are relative to.</summary>
    public string Folder => Path.GetDirectoryName(File)!;

    public ProjectSettings Project => Get<ProjectSettings>();

    public long Seed => Project.Seed;

    /// <summary>The configured agents, after `all`.</summary>
    public IReadOnlyList<Agent> Agents =>
        field ??= [Agent.All, .. (Project.Agents ?? DefaultAgents.Rules).Select(agent => new Agent(agent.Key, agent.Value))];

    /// <summary>Every file or address that is named, with its key, such as risk.stands or damage[0].</summary>
    public IReadOnlyList<(string Key, DataSource Source)> Sources => binder.Sources;

    /// <summary>Reads the file and reports all of its mistakes together.</summary>
    /// <param name="overrides">Each as key.path=value.</param>
    public static PipelineConfig Load(string? path = null, IEnumerable<string>? overrides = null)
    {
        path ??= DefaultFile;
        path = Directory.Exists(path) ? Path.Combine(path, DefaultFile) : path;
        if (!System.IO.File.Exists(path))
        {
            throw new InputException($"{path}: no such configuration file. Name one, or start a project with `adspipe init DIR`.");
        }

        var root = ConfigNode.Parse(TextFile.Read(path), line => $"{path}, line {line}");
        var config = new PipelineConfig(path, (overrides ?? []).Aggregate(root, ConfigOverride.Apply));
        config.CheckAcrossSections();
        return config.binder.Problems switch
        {
            [] => config,
            [var only] => throw new InputException(only),
            var all => throw new InputException($"{path} has {all.Count} mistakes:\n  {string.Join("\n  ", all)}"),
        };
    }

    /// <summary>A section, or null if the file does not have it.</summary>
    public T? Find<T>()
        where T : class => (T?)sections.GetValueOrDefault(typeof(T));

    /// <summary>A section, with its defaults if the file does not have it.</summary>
    public T Get<T>()
        where T : class => Find<T>() ?? Activator.CreateInstance<T>();

    /// <summary>An exception, to throw, for a setting that turns out wrong only once the data is seen.</summary>
    public InputException Error(string key, string problem) => new($"{binder.NodeAt(key).Place}: {key}: {problem}");

    /// <summary>Every setting with its default filled in, and without credentials.</summary>
    public string ToJson()
    {
        var all = JsonSerializer.SerializeToNode(Project with { Agents = Project.Agents ?? DefaultAgents.Rules }, Json.Options)!.AsObject();
        foreach (var (section, type) in SettingKey.Sections)
        {
            var hasDefaults = !type.IsAssignableTo(typeof(DataSource)) && !SettingKey.Of(type).Any(key => key.IsRequired);
            if ((sections.GetValueOrDefault(type) ?? (hasDefaults ? Activator.CreateInstance(type) : null)) is { } settings)
            {
                all[section.Key] = JsonNode.Parse(Json.Write(settings));
            }
        }

        return all.ToJsonString(Json.Options);
    }

    private void CheckAcrossSections()
    {
        foreach (var (section, type) in binder.Problems.Count == 0 ? SettingKey.Sections : [])
        {
            foreach (var (key, problem) in (sections.GetValueOrDefault(type) as ICrossCheckedSettings)?.Check(this) ?? [])
            {
                binder.Report(SettingsBinder.Join(section.Key, key), problem);
            }
        }

        foreach (var (key, crs) in Sources.Select(entry => ($"{entry.Key}.crs", entry.Source.Crs)).Append(("crs", Project.Crs)))
        {
            if (CrsSettings.Problem(crs, forMeasuring: key == "crs") is { } problem)
            {
                binder.Report(key, problem);
            }
        }

        foreach (var (key, source) in Sources)
        {
            if (source.Path is { } pattern && LocalPaths.Problem(pattern, Folder, source.TakesManyFiles) is { } problem)
            {
                binder.Report($"{key}.path", problem);
            }
        }
    }
}
