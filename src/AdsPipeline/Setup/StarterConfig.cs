using System.Text.RegularExpressions;
using AdsPipeline.Engine.Files;
using AdsPipeline.Model.Surveys;
using static AdsPipeline.Setup.YamlText;

namespace AdsPipeline.Setup;

/// <summary>
/// A commented pipeline.yaml that accounts for each of a user's files. What they do not say is marked NEEDED or ASSUMED.
/// </summary>
internal sealed partial class StarterConfig
{
    private const string LandCoverUrl =
        "https://www.mrlc.gov/downloads/sciweb1/shared/mrlc/data-bundles/Annual_NLCD_LndCov_2025_CU_C1V2.zip";

    private readonly string folder;
    private readonly Region? region;
    private readonly List<SurveyEntry> surveys = [];
    private readonly List<string> flown = [];
    private readonly List<ZoneOffer> zones = [];
    private readonly List<FileInspection> rasters = [];
    private readonly List<string> unused = [];

    /// <param name="folder">Where the configuration will be.</param>
    /// <param name="paths">The user's files.</param>
    /// <param name="region">A published survey to download as well.</param>
    public StarterConfig(string folder, IEnumerable<string> paths, Region? region = null)
    {
        this.folder = folder;
        this.region = region;
        var files = new List<FileInspection>();
        foreach (var path in paths)
        {
            UnlessRefused(path, () => files.Add(FileInspection.Of(path)));
        }

        var areSurveysKnown = region is not null || files.Exists(file => file.Layers.Any(layer => layer.Role == LayerRole.Damage));
        foreach (var file in files)
        {
            UnlessRefused(file.File, () => Place(file, areSurveysKnown));
        }
    }

    public bool HasDamage => surveys.Count > 0 || region is not null;

    /// <summary>What the user must fill in or check, and the files that are not used.</summary>
    public IEnumerable<string> Warnings =>
    [
        .. surveys.SelectMany(entry => entry.Warnings).Select(warning => $"{warning} in pipeline.yaml."),
        .. unused.Select(reason => $"left out {reason}"),
    ];

    /// <summary>What each file became, for the user to check at a glance.</summary>
    public IEnumerable<(string Use, string What)> Uses =>
    [
        .. region is null ? Array.Empty<(string, string)>() : [("damage", $"{region.Title}, downloaded on the first run")],
        .. DamageGroups().Select(group => ("damage", $"{group.Path} ({Describe(group.Entries)})")),
        .. flown.Select(path => ("flown areas", path)),
        .. zones.Select(offer => (offer.IsReady ? "zones" : "offered", offer.Path)).Distinct(),
        .. rasters.Select(file => (file == LandCover ? "forest" : "offered", Relative(file.File))),
    ];

    private IEnumerable<LayerInspection> DamageLayers => surveys.SelectMany(entry => entry.Layers);

    private FileInspection? LandCover => rasters.Find(file =>
        file.Rasters is [{ Crs: not null } only]
        && only.Name.Contains("nlcd", StringComparison.OrdinalIgnoreCase)
        && !NotLandCover().IsMatch(only.Name));

    public string Write() => string.Join('\n', [
        "# Paths are relative to this file. `adspipe run` computes; `adspipe status` says what it would do.",
        "",
        "# The projection of the results, in metres. Without it, an equal-area one is fitted to the data.",
        region?.Crs is { } crs ? $"crs: {crs}" : "# crs: EPSG:26913",
        "output: out",
        "seed: 1",
        "",
        "# The surveys. A path may have wildcards; a `url` may have {year}, with `years: 2015-`.",
        "damage:",
        .. RegionEntry(),
        .. DamageGroups().SelectMany(DamageEntry),
        .. Surveyed(),
        "",
        "# Each agent's observations, by `dca`, `family`, `host`, `damage_type` or `min_percent_affected`. `all` always exists.",
        .. region is null ? ProposedAgents.FromSurveys(DamageLayers) : ProposedAgents.FromCodes(region.Agents),
        "",
        "# Areas to sum damage by: counties, ownerships, fires, or plots and roads with a buffer.",
        .. ZoneOffer.Section(zones),
        "",
        "# Strips without forest leave the sampling frame. Give a land-cover raster with its forest classes, or polygons.",
        .. Forest(),
        "",
        "# Fix the area now if later surveys will reach further. Without it, the strips cover the forest, or else today's data.",
        $"# study_area: {Quoted(zones.Find(offer => offer.IsOutline)?.Path ?? "area.gpkg")}",
        "",
        "transects:",
        "  width_m: 3200",
        "",
        "density:",
        $"  weight: {(surveys.Count > 0 && DamageLayers.All(IsCountedPoints) ? "trees" : "area_ha")}  # trees or area_ha",
        .. region is null ? Array.Empty<string>() : [$"  cell_m: {region.DensityCellM}"],
        "",
        "# When `adspipe worker` looks for new and republished files.",
        "schedule:",
        $"  cron: \"0 3 * * {(region is null ? "*" : "MON")}\"",
        $"  time_zone: {region?.TimeZone ?? "UTC"}",
        .. Unused(),
        "",
    ]);

    private static bool IsCountedPoints(LayerInspection layer) => layer.Points == layer.Features && layer.Fields.ContainsKey("trees");

    private static IEnumerable<string> DamageEntry((string Path, List<SurveyEntry> Entries) group) =>
    [
        $"  - path: {Quoted(group.Path)}  # {Describe(group.Entries)}",
        .. group.Entries[0].Lines.Select(line => $"    {line}"),
    ];

    private static string Describe(List<SurveyEntry> entries)
    {
        var layers = entries.SelectMany(entry => entry.Layers).ToList();
        var years = layers.SelectMany(layer => layer.Years).Select(year => year.Year).Distinct().Order().ToList();
        var span = years switch
        {
            [] => "",
            [var only] => $", {only}",
            _ => $", {years[0]}-{years[^1]}",
        };
        var features = layers.Sum(layer => layer.Features);
        return $"{features:N0} feature{(features == 1 ? "" : "s")}{span}";
    }

    private void UnlessRefused(string path, Action use)
    {
        try
        {
            use();
        }
        catch (InputException error)
        {
            var message = error.Message.Replace(path, Relative(path), StringComparison.Ordinal);
            unused.Add(message.StartsWith(Relative(path), StringComparison.Ordinal) ? message : $"{Relative(path)}: {message}");
        }
    }

    private void Place(FileInspection file, bool areSurveysKnown)
    {
        var path = Relative(file.File);
        var survey = SurveyEntry.Of(file, path, areSurveysKnown);
        var offers = ZoneOffer.In(file, path, survey?.Layers ?? []).ToList();
        zones.AddRange(offers);
        if (survey is not null)
        {
            surveys.Add(survey);
        }
        else if (file.Layers.Any(layer => layer.Role == LayerRole.Surveyed))
        {
            flown.Add(path);
        }
        else if (file.Rasters.Count > 0)
        {
            rasters.Add(file);
        }
        else if (offers.Count == 0)
        {
            unused.Add($"{path}: it is {(file.Layers[0].Features == 0 ? "empty" : file.Layers[0].Reason)}.");
        }
    }

    /// <summary>A file that is far from the project will not move with it, so it keeps its full path.</summary>
    private string Relative(string path)
    {
        var relative = Path.GetRelativePath(folder, path).Replace('\\', '/');
        return relative.StartsWith("../../", StringComparison.Ordinal) ? path.Replace('\\', '/') : relative;
    }

    /// <summary>A wildcard picks up next year's file, but must match no file that was not asked for.</summary>
    private IEnumerable<(string Path, List<SurveyEntry> Entries)> DamageGroups()
    {
        foreach (var alike in surveys.GroupBy(entry => YearInName().Replace(entry.Path, "*")))
        {
            var entries = alike.ToList();
            var areAlike = entries.TrueForAll(entry => !entry.HasGaps && entry.Lines.SequenceEqual(entries[0].Lines));
            if (entries.Count > 1 && areAlike && LocalPaths.Expand(alike.Key, folder).Count == entries.Count)
            {
                yield return (alike.Key, entries);
                continue;
            }

            foreach (var entry in entries)
            {
                yield return (entry.Path, [entry]);
            }
        }
    }

    private List<string> RegionEntry() => region is null ? [] :
    [
        $"  # {region.Title}. The address is the publisher's documented one, and was not tried live.",
        $"  - url: {region.Url}",
        "    years: 2015-  # Remove this line to read every year in the file.",
    ];

    private List<string> Surveyed() => flown.Count == 0 ? [] :
        ["", "# The areas that were flown.", "surveyed:", .. flown.Select(path => $"  - path: {Quoted(path)}")];

    private List<string> Forest()
    {
        const string Classes = "classes: [41, 42, 43]  # NLCD's deciduous, evergreen and mixed forest";
        if (LandCover is { } nlcd)
        {
            return ["forest:", $"  path: {Quoted(Relative(nlcd.File))}", $"  {Classes}"];
        }

        var source = rasters.Count > 0 ? $"path: {Quoted(Relative(rasters[0].File))}"
            : region?.Url.Contains("CONUS", StringComparison.Ordinal) == true ? $"url: {LandCoverUrl}  # 1.5 GB; renamed each year"
            : "path: land_cover.tif";
        return ["# forest:", $"#   {source}", $"#   {Classes}"];
    }

    private List<string> Unused()
    {
        var otherRasters = rasters.Except([LandCover ?? rasters.FirstOrDefault()])
            .Select(file => $"{Relative(file!.File)}: a raster. It could serve as `forest`, `auxiliary` or `grid.like`.");
        List<string> reasons = [.. unused, .. otherRasters];
        return reasons.Count == 0 ? [] : ["", "# These files are not used:", .. reasons.Select(reason => Comment($"  {reason}"))];
    }

    [GeneratedRegex("(?<![0-9])(19|20)[0-9]{2}(?![0-9])(?=[^/]*$)")]
    private static partial Regex YearInName();

    // NLCD's other products: tree canopy, impervious surface, change and confidence.
    [GeneratedRegex("tcc|canopy|imp|chg|change|cnf", RegexOptions.IgnoreCase)]
    private static partial Regex NotLandCover();
}
