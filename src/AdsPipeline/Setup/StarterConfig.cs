using System.Text.RegularExpressions;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Setup;

/// <summary>
/// A commented pipeline.yaml for a user's files. What the files do not say is left as a comment to fill in, never guessed.
/// </summary>
/// <param name="folder">Where the configuration will be.</param>
internal sealed partial class StarterConfig(string folder, IReadOnlyList<FileInspection> files)
{
    private const int CommonestCodes = 7;

    private readonly List<FileInspection> damage = [.. files.Where(file => Has(file, LayerRole.Damage))];

    /// <summary>What the user must fill in before the first run.</summary>
    public IEnumerable<string> Gaps => damage.SelectMany(file => GapsOf(file).Select(gap => $"{Relative(file)} needs `{gap.Key}`"));

    private IEnumerable<LayerInspection> DamageLayers =>
        damage.SelectMany(file => file.Layers).Where(layer => layer.Role == LayerRole.Damage);

    public static bool Has(FileInspection file, LayerRole role) => file.Layers.Any(layer => layer.Role == role);

    public string Write() => string.Join('\n', [
        "# Paths are relative to this file. `adspipe run` computes; `adspipe status` says what it would do.",
        "",
        "# The projection of the results, in metres. Without it, an equal-area one is fitted to the data.",
        "# crs: EPSG:26913",
        "output: out",
        "seed: 1",
        "",
        "# The surveys. A path may have wildcards; a `url` may have {year}, with `years: 2015-`.",
        "damage:",
        .. DamageEntries(),
        .. Surveyed(),
        "",
        "# Each agent's observations, by `dca`, `family`, `host`, `damage_type` or `min_percent_affected`. `all` always exists.",
        .. Agents(),
        "",
        "# Strips without forest leave the sampling frame. Give a land-cover raster with its forest classes, or polygons.",
        .. Forest(),
        "",
        "# Fix the area now if later surveys will reach further. Without it, the strips cover the forest, or else today's data.",
        $"# study_area: {Candidate(IsOtherPolygons) ?? "area.gpkg"}",
        "",
        "transects:",
        "  width_m: 3200",
        "",
        "density:",
        $"  weight: {(DamageLayers.All(IsCountedPoints) ? "trees" : "area_ha")}  # trees or area_ha",
        "",
        "# When `adspipe worker` looks for new and republished files.",
        "schedule:",
        "  cron: \"0 3 * * *\"",
        "  time_zone: UTC",
        "",
    ]);

    private static bool IsOtherPolygons(FileInspection file) =>
        file.Layers.Count > 0 && file.Layers.All(layer => layer is { Role: LayerRole.Ignored, Points: 0 });

    private static bool IsCountedPoints(LayerInspection layer) => layer.Points == layer.Features && layer.Fields.ContainsKey("trees");

    /// <summary>JSON strings are YAML strings, so any name stays text.</summary>
    private static string Quoted(string text) => Plain().IsMatch(text) ? text : Json.Write(text);

    private static IEnumerable<(string Key, string Example)> GapsOf(FileInspection file)
    {
        var layers = file.Layers.Where(layer => layer.Role == LayerRole.Damage).ToList();
        if (layers.Exists(layer => layer.Crs is null))
        {
            yield return ("crs", "EPSG:26913");
        }

        if (layers.Find(layer => layer is { Years.Count: 0, Features: > 0 }) is { } undated)
        {
            yield return undated.YearField is { } name ? ("fields", $"{{ year: {Quoted(name)} }}") : ("year", "2024");
        }
    }

    /// <summary>A file that is far from the project will not move with it, so it keeps its full path.</summary>
    private string Relative(FileInspection file)
    {
        var relative = Path.GetRelativePath(folder, file.File).Replace('\\', '/');
        return relative.StartsWith("../../", StringComparison.Ordinal) ? file.File.Replace('\\', '/') : relative;
    }

    private string? Candidate(Func<FileInspection, bool> fits) => files.FirstOrDefault(fits) is { } file ? Quoted(Relative(file)) : null;

    private IEnumerable<string> DamageEntries()
    {
        foreach (var alike in damage.GroupBy(file => YearInName().Replace(Relative(file), "*")))
        {
            // A wildcard picks up next year's file, but must match no file that was not asked for.
            if (alike.Count() > 1 && !alike.SelectMany(GapsOf).Any() && LocalPaths.Expand(alike.Key, folder).Count == alike.Count())
            {
                yield return $"  - path: {Quoted(alike.Key)}  # {Describe(alike)}";
                continue;
            }

            foreach (var file in alike)
            {
                yield return $"  - path: {Quoted(Relative(file))}  # {Describe([file])}";
                foreach (var (key, example) in GapsOf(file))
                {
                    yield return $"    # {key}: {example}  # NEEDED: the file does not say. Put in the right value and remove the first #.";
                }
            }
        }
    }

    private static string Describe(IEnumerable<FileInspection> alike)
    {
        var layers = alike.SelectMany(file => file.Layers).Where(layer => layer.Role == LayerRole.Damage).ToList();
        var years = layers.SelectMany(layer => layer.Years).Select(year => year.Year).Distinct().Order().ToList();
        var span = years switch
        {
            [] => "",
            [var only] => $", {only}",
            _ => $", {years[0]}-{years[^1]}",
        };
        return $"{layers.Sum(layer => layer.Features):N0} features{span}";
    }

    private List<string> Surveyed() => files.Except(damage).Where(file => Has(file, LayerRole.Surveyed)).ToList() is { Count: > 0 } flown
        ? ["", "# The areas that were flown.", "surveyed:", .. flown.Select(file => $"  - path: {Quoted(Relative(file))}")]
        : [];

    private List<string> Agents()
    {
        var byAgent = DamageLayers.SelectMany(layer => layer.Agents).GroupBy(code => code.Agent ?? code.Code)
            .Select(codes => codes.First() with { Observations = codes.Sum(code => code.Observations) })
            .OrderByDescending(code => code.Observations).ThenBy(code => code.Code, StringComparer.Ordinal);
        HashSet<string> taken = [Agent.All.Name, .. DefaultAgents.Rules.Keys];
        var lines = new List<string>();
        foreach (var code in byAgent.Where((code, rank) => rank < CommonestCodes || code.Agent is not null))
        {
            string[] choices = [AsName(code.Name ?? ""), AsName($"code {code.Code}"), $"agent_{lines.Count + 1}"];
            var name = code.Agent ?? choices.First(choice => choice != "" && taken.Add(choice));
            var rule = code.Agent is null ? new AgentRule { Dca = [code.Code] } : DefaultAgents.Rules[code.Agent];
            lines.Add($"  {Quoted(name)}: {Rule(rule)}  # {code.Observations:N0} in the files");
        }

        return lines.Count == 0
            ? ["agents: {}"]
            : ["# These are the commonest. Rename them as you like; `adspipe inspect FILE` lists the rest.", "agents:", .. lines];
    }

    private static string AsName(string text) => NotInNames().Replace(text.ToLowerInvariant(), "_").Trim('_');

    private static string Rule(AgentRule rule)
    {
        (string Key, IEnumerable<string> Items)[] lists =
        [
            ("dca", rule.Dca.Select(Quoted)), ("host", rule.Host.Select(Quoted)),
            ("damage_type", rule.DamageType), ("any_of", rule.AnyOf.Select(Rule)),
        ];
        var given = lists.Where(list => list.Items.Any()).Select(list => $"{list.Key}: [{string.Join(", ", list.Items)}]");
        return $"{{ {string.Join(", ", given)} }}";
    }

    private List<string> Forest() =>
        Candidate(file => file.Rasters is [{ Crs: not null } only] && only.Name.Contains("nlcd", StringComparison.OrdinalIgnoreCase)
            && !NotLandCover().IsMatch(only.Name)) is { } nlcd
            ? ["forest:", $"  path: {nlcd}", "  classes: [41, 42, 43]  # NLCD's deciduous, evergreen and mixed forest"]
            : ["# forest:", $"#   path: {Candidate(file => file.Rasters.Count > 0) ?? "land_cover.tif"}", "#   classes: [41, 42, 43]"];

    [GeneratedRegex(@"^(?!null$)[A-Za-z0-9_./][A-Za-z0-9_./*-]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex Plain();

    [GeneratedRegex("(?<![0-9])(19|20)[0-9]{2}(?![0-9])(?=[^/]*$)")]
    private static partial Regex YearInName();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInNames();

    // NLCD's other products: tree canopy, impervious surface, change and confidence.
    [GeneratedRegex("tcc|canopy|imp|chg|change|cnf", RegexOptions.IgnoreCase)]
    private static partial Regex NotLandCover();
}
