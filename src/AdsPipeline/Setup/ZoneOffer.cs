using AdsPipeline.Model.Surveys;
using static AdsPipeline.Setup.YamlText;

namespace AdsPipeline.Setup;

/// <summary>A layer that is no survey, offered as zones.</summary>
/// <param name="Path">Of its file, as the configuration names it.</param>
internal sealed record ZoneOffer(FileInspection File, string Path, LayerInspection Layer)
{
    private const int ExampleBufferM = 100;

    // More are probably stands or parcels, which few would want in every summary.
    private const int MostZonesUnasked = 5000;

    public bool IsPolygons => Layer is { Points: 0, HoldsLines: false };

    /// <summary>Whether it can be used as it stands. Others are written as comments.</summary>
    public bool IsReady => IsPolygons && Layer is { NameField: not null, Crs: not null, Features: > 1 and <= MostZonesUnasked };

    /// <summary>One outline, which may be the edge of the ground that the user cares for.</summary>
    public bool IsOutline => IsPolygons && File.Layers.Count == 1 && Layer.Features == 1;

    /// <param name="surveyed">The layers that the file's entry under `damage` reads.</param>
    public static IEnumerable<ZoneOffer> In(FileInspection file, string path, IEnumerable<LayerInspection> surveyed) => file.Layers
        .Where(layer => layer.Features > 0 && (layer.Reason == SurveyLayer.Unrecognised || layer.HoldsLines))
        .Where(layer => !surveyed.Any(read => read.Name == layer.Name))
        .Select(layer => new ZoneOffer(file, path, layer));

    /// <summary>The `zones` section.</summary>
    public static List<string> Section(List<ZoneOffer> offers)
    {
        if (offers.Count == 0)
        {
            return ["# zones:", "#   counties: { path: counties.gpkg, name_field: NAME }"];
        }

        var areAnyReady = offers.Exists(offer => offer.IsReady);
        var taken = new HashSet<string>();
        List<string> lines = [areAnyReady ? "zones:" : "# zones:"];
        foreach (var offer in offers)
        {
            var indent = offer.IsReady ? "  " : areAnyReady ? "  # " : "#   ";
            lines.Add($"{indent}{Quoted(offer.Key(taken))}: {offer.Settings()}  # {offer.Describe()}");
        }

        return lines;
    }

    private string Key(HashSet<string> taken)
    {
        var stem = AsKey(File.Layers.Count > 1 ? Layer.Name : System.IO.Path.GetFileNameWithoutExtension(Path));
        stem = stem is [>= 'a' and <= 'z', ..] ? stem : $"zones_{stem}".TrimEnd('_');
        var key = stem;
        for (var number = 2; !taken.Add(key); number++)
        {
            key = $"{stem}_{number}";
        }

        return key;
    }

    private string Settings()
    {
        string?[] parts =
        [
            $"path: {Quoted(Path)}",
            File.Layers.Count > 1 ? $"layers: {List([Layer.Name])}" : null,
            Layer.NameField is { } field ? $"name_field: {Quoted(field)}" : null,
            IsPolygons ? null : $"buffer_m: {ExampleBufferM}",
            Layer.Crs is null ? "crs: EPSG:26913" : null,
        ];
        return $"{{ {string.Join(", ", parts.OfType<string>())} }}";
    }

    private string Describe()
    {
        var kind = IsPolygons ? "polygon" : Layer.HoldsLines ? "line" : "point";
        var count = $"{Layer.Features:N0} {kind}{(Layer.Features == 1 ? "" : "s")}";
        return Layer.Crs is null ? $"{count}; the file states no crs, so put in the right one" : count;
    }
}
