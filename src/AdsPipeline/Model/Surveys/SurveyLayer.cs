using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Surveys;

/// <summary>A layer of a survey file, or a table of points, with what it was recognised as.</summary>
/// <param name="Place">What messages call it.</param>
/// <param name="Read">Gives the features with the values of <see cref="FieldMap.Positions"/>.</param>
internal sealed record SurveyLayer(
    string Name, string Place, LayerRole Role, FieldMap Fields, Crs? StatedCrs, Func<IEnumerable<VectorFeature>> Read)
{
    private static readonly string[] SurveyedNames = ["*surveyed*", "*flown*", "*flight*", "*_fln*", "*survey_area*"];

    /// <summary>Tables count only in a source without layers, where they cannot be look-up tables that came along.</summary>
    /// <param name="isSurveyed">Whether the source is listed under `surveyed`.</param>
    public static List<SurveyLayer> Of(OpenSource source, bool isSurveyed)
    {
        var settings = source.File.Settings as SurveySource ?? new SurveySource();
        List<SurveyLayer> layers = source.Vectors.Count == 0 && !isSurveyed
            ? [.. source.Tables.Select(table => PointTable.Read(table, settings))]
            : [.. source.Layers().Select(found => OfLayer(found.Layer, found.Name, settings))];
        if (isSurveyed)
        {
            var recognised = layers.Exists(layer => layer.Role == LayerRole.Surveyed);
            layers = [.. layers.Where(layer => !recognised || layer.Role == LayerRole.Surveyed)
                .Select(layer => layer with { Role = LayerRole.Surveyed })];
        }

        foreach (var (meaning, name) in settings.Fields.SelectMany(field => field.Value.Select(name => (field.Key, name))))
        {
            var fields = layers.SelectMany(layer => layer.Fields.Names).Distinct().ToList();
            if (!fields.Select(FieldMap.Plain).Contains(FieldMap.Plain(name.Replace('#', '1'))))
            {
                throw new InputException($"{source.File.Name}: has no field '{name}', which {source.File.Key}.fields.{meaning} names. "
                    + Names.Suggest(name, fields));
            }
        }

        return layers;
    }

    private static SurveyLayer OfLayer(VectorLayer layer, string place, SurveySource settings)
    {
        var fields = new FieldMap(layer.Fields, settings);
        var looksSurveyed = fields.Has("flown") || layer.FieldIndex("SURVEYED_AREA_ID", "SURVEYED_A") >= 0
            || SurveyedNames.Any(pattern => LocalPaths.Matches(pattern, layer.Name));
        var role = layer.HoldsLines ? LayerRole.Ignored
            : fields.Has("dca") ? LayerRole.Damage
            : looksSurveyed ? LayerRole.Surveyed
            : settings.Dca is not null || fields.Has("trees") ? LayerRole.Damage
            : layer.Fields.Count == 0 && layer.FeatureCount == 0 ? LayerRole.Damage // Empty GeoJSON has no fields to go by.
            : LayerRole.Ignored;
        return new(layer.Name, place, role, fields, layer.Crs, () => layer.Read(fields.Positions));
    }
}
