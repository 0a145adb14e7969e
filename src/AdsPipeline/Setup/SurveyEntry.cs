using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;
using static AdsPipeline.Setup.YamlText;

namespace AdsPipeline.Setup;

/// <summary>One file under `damage`, with the settings that it needs in order to be read.</summary>
internal sealed class SurveyEntry
{
    private const string UnknownAgent = "90000";
    private const string Needed = "NEEDED: the file does not say. Put in the right value and remove the first #.";

    private readonly List<string> lines = [];
    private readonly List<string> warnings = [];

    private SurveyEntry(FileInspection file, string path, List<LayerInspection> damage)
    {
        Path = path;
        var settings = ChooseAgent(file, damage);
        if (settings is not null)
        {
            file = FileInspection.Of(file.File, WithLayers(settings, file, damage));
        }

        Layers = [.. file.Layers.Where(layer => layer.Role == LayerRole.Damage)];
        AskForYear(hasFields: settings?.Fields.Count > 0);
        if (Layers.Exists(layer => layer.Crs is null))
        {
            Ask("crs", "crs: EPSG:26913");
        }
    }

    /// <summary>As the configuration names it.</summary>
    public string Path { get; }

    /// <summary>As the entry reads them.</summary>
    public List<LayerInspection> Layers { get; }

    /// <summary>Those below its `path`, without the entry's indentation.</summary>
    public IReadOnlyList<string> Lines => lines;

    /// <summary>What was assumed, and what the user must fill in.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    public bool HasGaps { get; private set; }

    /// <summary>Null for a file with no layer that is, or seems to be, damage.</summary>
    public static SurveyEntry? Of(FileInspection file, string path, bool areOtherSurveys)
    {
        var damage = file.Layers.Where(layer => layer.Role == LayerRole.Damage).ToList();
        if (damage.Count == 0)
        {
            damage = [.. file.Layers.Where(layer => LayerPurpose.SeemsDamage(file.File, layer, areOtherSurveys))];
        }

        return damage.Count > 0 ? new(file, path, damage) : null;
    }

    /// <summary>Null where the file names its agents unaided.</summary>
    private SurveySource? ChooseAgent(FileInspection file, List<LayerInspection> damage)
    {
        if (damage.TrueForAll(layer => layer.Fields.ContainsKey("dca") || layer is { Role: LayerRole.Damage, Features: 0 }))
        {
            return null;
        }

        var fields = damage.Select(layer => layer.AgentField).Distinct().ToList();
        if (fields is [{ } field])
        {
            lines.AddRange("fields:", $"  dca: {Quoted(field)}  # ASSUMED: this field looks like the agent.");
            warnings.Add($"{Path}: the field {field} is taken for the agent; see ASSUMED");
            return new() { Fields = new Dictionary<string, IReadOnlyList<string>> { ["dca"] = [field] } };
        }

        var named = damage
            .Select(layer => LayerPurpose.AgentIn(layer.Name) ?? LayerPurpose.AgentIn(System.IO.Path.GetFileName(file.File)))
            .Distinct()
            .ToList();
        var code = named is [{ } only] ? only : UnknownAgent;
        var meaning = code == UnknownAgent ? "an unknown agent" : $"{CodeBook.BuiltIn.Agents.NameOf(code)}, going by its name";
        lines.Add($"dca: {code}  # ASSUMED: {meaning}. Put in the right code or name, or remove the entry if it is not damage.");
        warnings.Add($"{Path} has no agent field, so it is read as damage by {meaning}; see ASSUMED");
        return new() { Dca = code };
    }

    /// <summary>With a `dca`, every layer of the file would pass for damage.</summary>
    private SurveySource WithLayers(SurveySource settings, FileInspection file, List<LayerInspection> damage)
    {
        var wanted = file.Layers.Where(layer => damage.Contains(layer) || layer.Role == LayerRole.Surveyed).ToList();
        if (wanted.Count == file.Layers.Count)
        {
            return settings;
        }

        string[] names = [.. wanted.Select(layer => layer.Name)];
        lines.Insert(0, $"layers: {List(names)}");
        return settings with { Layers = names };
    }

    private void AskForYear(bool hasFields)
    {
        switch (Layers.Find(layer => layer is { Years.Count: 0, Features: > 0 }))
        {
            case { YearField: { } field } when hasFields:
                Ask("fields.year", $"year: {Quoted(field)}", indent: "  ");
                break;
            case { YearField: { } field }:
                Ask("fields", $"fields: {{ year: {Quoted(field)} }}");
                break;
            case not null:
                Ask("year", "year: 2024");
                break;
        }
    }

    private void Ask(string key, string example, string indent = "")
    {
        HasGaps = true;
        lines.Add($"{indent}# {example}  # {Needed}");
        warnings.Add($"{Path} needs `{key}` before the first run; see NEEDED");
    }
}
