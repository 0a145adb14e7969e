using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Setup;

/// <param name="Agent">The default agent that the code belongs to, if any.</param>
/// <param name="Name">Its built-in name, or else what the file first calls it.</param>
internal sealed record CodeCount(string Code, string? Agent, string? Name, long Observations);

internal sealed record YearCount(int Year, long Features);

/// <param name="Fields">The fields that would be read for each meaning.</param>
/// <param name="Notes">What would stop a run, or surprise its user, and the setting that helps.</param>
internal sealed record LayerInspection(
    string Name, LayerRole Role, string? Crs, long Features, long Points, long FeaturesWithoutYear, IReadOnlyList<YearCount> Years,
    IReadOnlyList<CodeCount> Agents, IReadOnlyDictionary<string, string[]> Fields, IReadOnlyList<string> OtherFields,
    IReadOnlyList<string> Notes)
{
    /// <summary>For a layer that lacks years, the field that seems to hold them.</summary>
    public string? YearField { get; init; }
}

internal sealed record RasterInspection(string Name, string? Crs, int Columns, int Rows, int Bands, double? CellSize);

/// <summary>How a file would be read under `damage`, found by the same code that reads it there.</summary>
internal sealed record FileInspection(string File, IReadOnlyList<LayerInspection> Layers, IReadOnlyList<RasterInspection> Rasters)
{
    public static FileInspection Of(string path)
    {
        using var source = new OpenSource(SourceFile.Named(path, new SurveySource()));
        var layers = source.Vectors.Count == 0 && source.Rasters.Count > 0 ? [] : SurveyLayer.Of(source, isSurveyed: false);
        if (layers.Count + source.Rasters.Count == 0)
        {
            throw new InputException(
                $"{path}: holds no shapefile, geodatabase, GeoPackage, GeoJSON, KML, raster or table of places.");
        }

        // Each warning starts with the place that it is about. Those about the whole file go with its first layer.
        var inspected = layers.ConvertAll(layer => Inspect(layer, source));
        var warnings = source.Warnings.Concat(
            source.Skipped.Select(layer => $"{layer.Place} would not be read: it is {layer.Reason}."))
            .ToLookup(
                warning => Math.Max(
                    0, layers.FindIndex(layer => warning.StartsWith($"{layer.Place}:", StringComparison.Ordinal))));
        return new(
            path,
            [.. inspected.Select((layer, index) => layer with { Notes = [.. layer.Notes, .. warnings[index]] })],
            [.. source.Rasters.Select(Inspect)]);
    }

    private static RasterInspection Inspect(SourcePart part)
    {
        using var raster = RasterReader.Open(part.Path, part.Name);
        return new(Path.GetFileName(part.Name), raster.Crs?.ToString(), raster.Columns, raster.Rows, raster.Bands, raster.Grid?.CellSize);
    }

    private static LayerInspection Inspect(SurveyLayer layer, OpenSource source)
    {
        var fields = layer.Fields;
        var namedYear = FileYear.Of(source.File, layer.Name);
        var cells = new SurveyCells(fields, layer.Place, CodeBook.BuiltIn, source.Log);
        var (years, codes) = (new Dictionary<int, long>(), new Dictionary<(string Code, string? Host, int? Type), long>());
        var (names, namePlace) =
            (new Dictionary<string, string?>(), fields.AlsoRead("DCA_COMMON_NAME", "DCA_COMMON", "PEST_SPECIES_COMMON_NAME"));
        long features = 0, points = 0, datedByName = 0;
        foreach (var feature in layer.Read())
        {
            (features, points) = (features + 1, points + (IsPoint(feature.Wkb) ? 1 : 0));
            var values = new FeatureValues(feature.Values);
            var ownYear = cells.Year(values);
            if ((ownYear ?? namedYear) is { } year)
            {
                years[year] = years.GetValueOrDefault(year) + 1;
                datedByName += ownYear is null ? 1 : 0;
            }

            for (var slot = 0; slot < fields.Slots; slot++)
            {
                foreach (var code in cells.Codes(values, "dca", slot))
                {
                    var key = (code, cells.Code(values, "host", slot), cells.NumberedCode(values, "damage_type", slot));
                    codes[key] = codes.GetValueOrDefault(key) + 1;
                    var ownName = slot == 0 && namePlace is { } place ? values[place] as string : null;
                    names.TryAdd(code, CodeBook.BuiltIn.Agents.NameOf(code) ?? ownName);
                }
            }
        }

        var undated = features - years.Values.Sum();
        var mapping = SurveyFields.Meanings.Where(meaning => layer.Role != LayerRole.Ignored && fields.Has(meaning))
            .ToDictionary(meaning => meaning, meaning => fields.FieldsOf(meaning).ToArray());
        return new(
            layer.Name, layer.Role, layer.StatedCrs?.ToString(), features, points, undated,
            [.. years.OrderBy(year => year.Key).Select(year => new YearCount(year.Key, year.Value))], ByCode(codes, names), mapping,
            [.. fields.Names.Except(mapping.Values.SelectMany(names => names))],
            [.. Notes(layer, undated, datedByName, namedYear)])
        {
            YearField = undated > 0 ? FieldSuggestions.Years(layer).FirstOrDefault()?.Name : null,
        };
    }

    private static List<CodeCount> ByCode(Dictionary<(string Code, string? Host, int? Type), long> codes, Dictionary<string, string?> names)
    {
        static string? DefaultAgent((string Code, string? Host, int? Type) key) =>
            DefaultAgents.Rules.FirstOrDefault(agent => agent.Value.Matches(key.Code, key.Host, key.Type)).Key;
        return [.. codes.GroupBy(entry => (entry.Key.Code, Agent: DefaultAgent(entry.Key)), entry => entry.Value)
            .Select(same => new CodeCount(same.Key.Code, same.Key.Agent, names[same.Key.Code], same.Sum()))
            .OrderByDescending(code => code.Observations).ThenBy(code => code.Code, StringComparer.Ordinal)];
    }

    private static IEnumerable<string> Notes(SurveyLayer layer, long undated, long datedByName, int? namedYear)
    {
        if (layer.Role == LayerRole.Ignored)
        {
            yield return layer.Reason != SurveyLayer.Unrecognised ? $"It would not be read: it is {layer.Reason}."
                : "It would not be read as damage. " + (FieldSuggestions.AgentAdvice(layer, CodeBook.BuiltIn, "")
                    ?? "If it is damage, name its agent field with `fields: { dca: NAME }`.");
            yield break;
        }

        if (layer.StatedCrs is null)
        {
            yield return "It states no coordinate system. Give one with the source's `crs`.";
        }

        if (datedByName > 0)
        {
            yield return $"{datedByName:N0} features have no valid year of their own, and take {namedYear} from the name.";
        }

        var likely = undated + datedByName > 0 ? FieldSuggestions.Years(layer) : [];
        if (undated > 0 && layer.Role == LayerRole.Damage)
        {
            yield return $"{undated:N0} features have no year."
                + (likely.Count > 0 ? "" : " If they are all of one year, give it with the source's `year`.");
        }

        if (likely.Count > 0)
        {
            yield return FieldSuggestions.YearAdvice(likely, "");
        }

        if (layer.Role == LayerRole.Damage && !layer.Fields.Has("dca"))
        {
            yield return "It has no agent codes. "
                + (FieldSuggestions.AgentAdvice(layer, CodeBook.BuiltIn, "")
                    ?? "Give all of its features one with the source's `dca`.");
        }
    }

    // Little-endian WKB, whose type is 1 for a point and 4 for a multipoint.
    private static bool IsPoint(byte[]? wkb) => wkb is [1, 1 or 4, ..];
}
