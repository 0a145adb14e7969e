using AdsPipeline.Engine;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Surveys;

/// <summary>A layer or table of a survey file, with what it was recognised as.</summary>
/// <param name="Place">What messages call it.</param>
internal sealed record SurveyLayer(VectorLayer Layer, string Place, LayerRole Role, FieldMap Fields, ReadLog Log)
{
    public const string Unrecognised = "a layer that is neither damage nor surveyed area";

    public string Name => Layer.Name;

    public Crs? StatedCrs => Layer.Crs;

    public bool HasLooseRings => Layer.HasLooseRings;

    /// <summary>Why an ignored layer is not read.</summary>
    public string Reason { get; init; } = Unrecognised;

    /// <summary>Whether its name says that its polygons were not flown.</summary>
    public bool IsNotFlown => SurveyFields.IsLayerOf("not_flown", Name);

    private bool IsDatedAndRated =>
        Role == LayerRole.Ignored && Reason == Unrecognised && Fields.Has("year") && Fields.Has("severity");

    /// <summary>For each feature in turn, whether it meets the source's `filter`; null where none applies.</summary>
    private Lazy<bool[]>? Kept { get; init; }

    /// <param name="isSurveyed">Whether the source is listed under `surveyed`.</param>
    public static List<SurveyLayer> Of(OpenSource source, bool isSurveyed)
    {
        var settings = source.File.Settings as SurveySource ?? new SurveySource();
        var found = source.Layers(PointTable.Columns(settings));
        var onlyTables = found.TrueForAll(entry => entry.Layer is TableLayer);
        var layers = found.ConvertAll(entry => Recognise(entry.Layer, entry.Name, settings, source.Log, onlyTables));
        if (!layers.Exists(layer => layer.Role == LayerRole.Damage))
        {
            // A file of one pest names no agent. Beside a layer that does, such a layer is more likely one of fires.
            layers = layers.ConvertAll(
                layer => layer.IsDatedAndRated ? layer with { Role = LayerRole.Damage } : layer);
        }

        layers = layers.ConvertAll(layer => IsCopyOfAttributes(layer, layers)
            ? layer with { Role = LayerRole.Ignored, Reason = "a table with the same fields and number of rows as a layer beside it" }
            : layer);
        if (isSurveyed)
        {
            var isRecognised = layers.Exists(layer => layer is { Role: LayerRole.Surveyed, IsNotFlown: false });
            layers = layers.ConvertAll(layer => !isRecognised || layer.Role == LayerRole.Surveyed
                ? layer with { Role = LayerRole.Surveyed }
                : layer with { Role = LayerRole.Ignored, Reason = OpenSource.NotWanted });
        }

        CheckNamedFields(source, settings, layers);
        return settings.Filter is { } filter
            ? Filtered(layers, new RowFilter(filter, source.File.Key), source)
            : layers;
    }

    /// <summary>The features that meet the source's `filter`, with the values of <see cref="FieldMap.Positions"/>.</summary>
    public IEnumerable<VectorFeature> Read(Action<VectorFeature>? onFilteredOut = null)
    {
        var features = Selected(Fields.Positions, onFilteredOut);
        return Layer is TableLayer table ? PointTable.WithCheckedValues(features, table, Fields) : features;
    }

    /// <summary>The same features with other fields, as the file has them.</summary>
    public IEnumerable<VectorFeature> ReadFields(int[] positions) => Selected(positions, null);

    private static SurveyLayer Recognise(
        VectorLayer layer, string place, SurveySource settings, ReadLog log, bool onlyTables)
    {
        var fields = new FieldMap(layer.Fields, settings, (layer as TableLayer)?.GeometryColumns);
        var recognised = new SurveyLayer(layer, place, LayerRole.Ignored, fields, log);
        if (SurveyFields.IsLayerOf("stand_in", layer.Name) && settings.Layers.Count == 0)
        {
            return recognised with { Reason = "a layer of stand-in shapes, such as districts, for damage that was not mapped" };
        }

        if (layer.HoldsLines)
        {
            return recognised with { Reason = "a layer of lines, which have no area" };
        }

        var looksSurveyed = fields.Has("flown") || layer.FieldIndex("SURVEYED_AREA_ID", "SURVEYED_A") >= 0
            || SurveyFields.IsLayerOf("surveyed", layer.Name) || recognised.IsNotFlown;
        var isTableOfPoints = layer is TableLayer table && table.GeometryColumns.ContainsKey("x");

        // Empty GeoJSON has no fields to go by.
        var looksDamaged = settings.Dca is not null || fields.Has("trees") || (isTableOfPoints && onlyTables)
            || (layer.Fields.Count == 0 && layer.FeatureCount == 0);
        var role = fields.Has("dca") || (isTableOfPoints && looksDamaged) ? LayerRole.Damage
            : looksSurveyed && !isTableOfPoints ? LayerRole.Surveyed
            : looksDamaged ? LayerRole.Damage
            : LayerRole.Ignored;
        return recognised with { Role = role };
    }

    /// <summary>
    /// Publishers add a layer's attributes as a table with each polygon's centre, which must not be counted
    /// again.
    /// </summary>
    private static bool IsCopyOfAttributes(SurveyLayer table, List<SurveyLayer> layers)
    {
        // A shapefile cuts names to ten letters.
        static IEnumerable<string> Names(SurveyLayer layer) =>
            layer.Fields.Names.Select(name => FieldMap.Plain(name[..Math.Min(10, name.Length)]));

        return table.Layer is TableLayer && layers.Exists(other =>
            other is { Role: LayerRole.Damage, Layer: not TableLayer, Fields.Names.Count: > 2 }
            && !Names(other).Except(Names(table)).Any()
            && other.Layer.FeatureCount == table.Layer.FeatureCount);
    }

    private static void CheckNamedFields(OpenSource source, SurveySource settings, List<SurveyLayer> layers)
    {
        var fields = layers.SelectMany(layer => layer.Fields.Names).Distinct().ToList();
        foreach (var (meaning, name) in settings.Fields.SelectMany(field => field.Value.Select(name => (field.Key, name))))
        {
            if (!fields.Select(FieldMap.Plain).Contains(FieldMap.Plain(name.Replace('#', '1'))))
            {
                throw new InputException($"{source.File.Name}: has no field '{name}', which {source.File.Key}.fields.{meaning} names. "
                    + Names.Suggest(name, fields));
            }
        }
    }

    /// <summary>A filter on the agent, say, is not about the surveyed areas that come with the damage.</summary>
    private static List<SurveyLayer> Filtered(List<SurveyLayer> layers, RowFilter filter, OpenSource source)
    {
        var read = layers.FindAll(layer => layer.Role != LayerRole.Ignored);
        var named = filter.FieldsAmong(read.SelectMany(layer => layer.Fields.Names));
        var hasDamage = read.Exists(layer => layer.Role == LayerRole.Damage);
        SurveyLayer Apply(SurveyLayer layer)
        {
            var absent = named.FindAll(name => layer.Layer.FieldIndex(name) < 0);
            if (layer.Role == LayerRole.Ignored
                || (layer.Role == LayerRole.Surveyed && hasDamage && absent.Count > 0))
            {
                return layer;
            }

            if (absent.Count > 0)
            {
                source.Warn(
                    $"{layer.Place} has no field {string.Join(" or ", absent)}, so `filter` takes it as NULL there.");
            }

            return layer with { Kept = new(() => filter.Test(layer.Layer, layer.Place, absent)) };
        }

        return layers.ConvertAll(Apply);
    }

    private IEnumerable<VectorFeature> Selected(int[] positions, Action<VectorFeature>? onFilteredOut)
    {
        var kept = Kept?.Value;
        foreach (var (index, feature) in Layer.Read(positions).Index())
        {
            if (kept?[index] != false)
            {
                yield return feature;
            }
            else
            {
                onFilteredOut?.Invoke(feature);
            }
        }
    }
}
