using System.Text.Json;
using System.Text.Json.Nodes;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Engine.Configuration;

/// <summary>A pipeline.yaml that has been read and checked. Immutable.</summary>
internal sealed class PipelineConfig
{
    public const string DefaultFile = "pipeline.yaml";

    private readonly Dictionary<Type, object> sections;
    private readonly SettingsBinder binder = new();
    private readonly SettingsLayout layout;

    private PipelineConfig(SettingsLayout layout, string path, ConfigNode root)
    {
        this.layout = layout;
        File = Path.GetFullPath(path);
        sections = binder.BindRoot(root, layout);
    }

    public string File { get; }

    /// <summary>Of the file's place and text, and of the overrides.</summary>
    public required string TextHash { get; init; }

    /// <summary>What the file's paths are relative to.</summary>
    public string Folder => Path.GetDirectoryName(File)!;

    public RunSettings Run => (RunSettings)sections[layout.Root];

    public long Seed => Run.Seed;

    /// <summary>Every file or address that is named, with its key, such as images[0].</summary>
    public IReadOnlyList<(string Key, DataSource Source)> Sources => binder.Sources;

    /// <summary>Reads the file and reports all of its mistakes together.</summary>
    /// <param name="overrides">Each as key.path=value.</param>
    public static PipelineConfig Load(SettingsLayout layout, string? path = null, IEnumerable<string>? overrides = null)
    {
        path ??= DefaultFile;
        path = Directory.Exists(path) ? Path.Combine(path, DefaultFile) : path;
        if (!System.IO.File.Exists(path))
        {
            throw new InputException($"{path}: no such configuration file. Name one, or start a project with `adspipe init DIR`.");
        }

        var text = TextFile.Read(path);
        string[] changes = [.. overrides ?? []];
        var root = ConfigNode.Parse(text, line => $"{path}, line {line}");
        var config = new PipelineConfig(layout, path, changes.Aggregate(root, ConfigOverride.Apply))
        {
            TextHash = ContentHash.OfParts([Path.GetFullPath(path), text, .. changes]),
        };
        config.CheckAcrossSections();
        return config.binder.Problems switch
        {
            [] => config,
            [var only] => throw new InputException(only),
            var all => throw new InputException($"{path} has {all.Count} mistakes:\n  {string.Join("\n  ", all)}"),
        };
    }

    /// <param name="option">--output, relative to the working folder; without it `output`, relative to this file.</param>
    public OutputFolder OutputFolder(string? option = null) =>
        new(option is null ? Path.GetFullPath(Run.Output, Folder) : Path.GetFullPath(option));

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
        var all = JsonSerializer.SerializeToNode(Run.AsStored(this), layout.Root, Json.Options)!.AsObject();
        foreach (var (key, _, type) in layout.Sections)
        {
            var hasDefaults = !type.IsAssignableTo(typeof(DataSource)) && !SettingKey.Of(type).Any(setting => setting.IsRequired);
            if ((sections.GetValueOrDefault(type) ?? (hasDefaults ? Activator.CreateInstance(type) : null)) is { } settings)
            {
                all[key] = JsonNode.Parse(Json.Write(settings));
            }
        }

        return all.ToJsonString(Json.Options);
    }

    private void CheckAcrossSections()
    {
        foreach (var (section, _, type) in binder.Problems.Count == 0 ? layout.Sections : [])
        {
            foreach (var (key, problem) in (sections.GetValueOrDefault(type) as ICrossCheckedSettings)?.Check(this) ?? [])
            {
                binder.Report(SettingsBinder.Join(section, key), problem);
            }
        }

        foreach (var (key, problem) in Run.CheckSources(Sources))
        {
            binder.Report(key, problem);
        }

        foreach (var (key, source) in Sources)
        {
            if (source.Path is { } pattern && LocalPaths.Problem(pattern, Folder, source.TakesManyFiles) is { } problem)
            {
                binder.Report($"{key}.path", problem);
            }
        }

        // Last, because it may open the files whose paths have just been checked.
        if (binder.Problems.Count == 0 && Run is ICrossCheckedSettings root)
        {
            foreach (var (key, problem) in root.Check(this))
            {
                binder.Report(key, problem);
            }
        }
    }
}
