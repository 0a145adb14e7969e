using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Setup;

/// <summary>Reads one layer through, and tallies its years and agents.</summary>
internal sealed class LayerInspector
{
    // An equal-area projection of the whole world, which is close enough to rank agents anywhere.
    private const string EqualArea = "EPSG:6933";
    private const int NoDamageType = 9;

    private readonly SurveyLayer layer;
    private readonly SurveyCells cells;
    private readonly int? namedYear;
    private readonly int? agentNamePlace;
    private readonly Reprojection? toEqualArea;
    private readonly IReadOnlyList<string> defaultCodes;
    private readonly SortedDictionary<int, long> years = [];
    private readonly Dictionary<(string Code, string? Host, int? Type), CodeCount> codes = [];
    private long features, points, datedByName;

    public LayerInspector(SurveyLayer layer, OpenSource source)
    {
        this.layer = layer;
        cells = new SurveyCells(layer.Fields, layer.Place, CodeBook.BuiltIn, source.Log);
        namedYear = FileYear.Of(source.File, layer.Name);
        agentNamePlace = layer.Fields.AlsoRead("DCA_COMMON_NAME", "DCA_COMMON", "PEST_SPECIES_COMMON_NAME");
        defaultCodes = (source.File.Settings as SurveySource)?.Dca is { } code ? [code] : [];
        if (layer is { Role: LayerRole.Damage, StatedCrs: { } crs })
        {
            toEqualArea = Reprojection.Between(crs, Crs.Parse(EqualArea));
        }
    }

    private long Undated => features - years.Values.Sum();

    public LayerInspection Inspect()
    {
        foreach (var feature in layer.Read())
        {
            Tally(feature);
        }

        var fields = layer.Fields;
        var isRead = layer.Role != LayerRole.Ignored;
        var mapping = SurveyFields.Meanings
            .Where(meaning => isRead && fields.Has(meaning))
            .ToDictionary(meaning => meaning, meaning => fields.FieldsOf(meaning).ToArray());
        var likelyYears = Undated + datedByName > 0 ? FieldSuggestions.Years(layer) : [];
        return new(
            layer.Name, layer.Role, layer.StatedCrs?.ToString(), features, points, Undated,
            [.. years.Select(year => new YearCount(year.Key, year.Value))],
            ByCode(),
            mapping,
            [.. fields.Names.Except(mapping.Values.SelectMany(names => names))],
            [.. Notes(likelyYears)])
        {
            YearField = Undated > 0 ? likelyYears.FirstOrDefault()?.Name : null,
            AgentField = fields.Has("dca") ? null : FieldSuggestions.Agents(layer, CodeBook.BuiltIn).FirstOrDefault(),
            NameField = isRead ? null : ZoneNameField.Of(layer),
            Reason = isRead ? null : layer.Reason,
            HoldsLines = layer.Layer.HoldsLines,
        };
    }

    // Little-endian WKB, whose type is 1 for a point and 4 for a multipoint.
    private static bool IsPoint(byte[]? wkb) => wkb is [1, 1 or 4, ..];

    private void Tally(VectorFeature feature)
    {
        features++;
        points += IsPoint(feature.Wkb) ? 1 : 0;
        var values = new FeatureValues(feature.Values);
        var ownYear = cells.Year(values);
        if ((ownYear ?? namedYear) is { } year)
        {
            years[year] = years.GetValueOrDefault(year) + 1;
            datedByName += ownYear is null ? 1 : 0;
        }

        var hectares = Hectares(feature);
        for (var slot = 0; slot < layer.Fields.Slots; slot++)
        {
            TallySlot(values, slot, hectares);
        }
    }

    private void TallySlot(FeatureValues values, int slot, double hectares)
    {
        var ownCodes = cells.Codes(values, "dca", slot);
        foreach (var code in ownCodes.Count == 0 && slot == 0 ? defaultCodes : ownCodes)
        {
            var host = cells.Code(values, "host", slot);
            var type = cells.NumberedCode(values, "damage_type", slot);
            if (!codes.TryGetValue((code, host, type), out var before))
            {
                var agent = DefaultAgents.Rules.FirstOrDefault(rule => rule.Value.Matches(code, host, type)).Key;
                var ownName = slot == 0 && agentNamePlace is { } place ? values[place] as string : null;
                before = new(code, agent, CodeBook.BuiltIn.Agents.NameOf(code) ?? ownName, 0);
            }

            codes[(code, host, type)] = before with
            {
                Observations = before.Observations + 1,
                MappedHa = before.MappedHa + (type == NoDamageType ? 0 : hectares),
                Trees = before.Trees + (cells.Amount(values, "trees", slot) ?? 0),
            };
        }
    }

    private double Hectares(VectorFeature feature) =>
        toEqualArea is not null && FeatureShape.Parse(feature.Wkb).Shape is { } shape && toEqualArea.Apply(shape)
            ? shape.Area / Units.SquareMetresPerHectare
            : 0;

    private List<CodeCount> ByCode() =>
    [
        .. codes.Values.GroupBy(count => (count.Code, count.Agent))
            .Select(same => same.Aggregate((sum, next) => sum.Plus(next)))
            .OrderByDescending(count => count.Observations)
            .ThenBy(count => count.Code, StringComparer.Ordinal),
    ];

    private IEnumerable<string> Notes(List<YearField> likelyYears)
    {
        if (layer.Role == LayerRole.Ignored)
        {
            yield return layer.Reason != SurveyLayer.Unrecognised
                ? $"It would not be read: it is {layer.Reason}."
                : $"It would not be read as damage. {AgentAdvice() ?? "If it is damage, name its agent field with `fields: { dca: NAME }`."}";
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

        if (Undated > 0 && layer.Role == LayerRole.Damage)
        {
            yield return $"{Undated:N0} features have no year."
                + (likelyYears.Count > 0 ? "" : " If they are all of one year, give it with the source's `year`.");
        }

        if (likelyYears.Count > 0)
        {
            yield return FieldSuggestions.YearAdvice(likelyYears, "");
        }

        if (layer.Role == LayerRole.Damage && !layer.Fields.Has("dca"))
        {
            yield return $"It has no agent codes. {AgentAdvice() ?? "Give all of its features one with the source's `dca`."}";
        }
    }

    private string? AgentAdvice() => FieldSuggestions.AgentAdvice(layer, CodeBook.BuiltIn, "");
}
