using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Model.Sources;

/// <summary>Goes through all that a source holds. Each layer is given, skipped with a reason, or refused.</summary>
/// <param name="datasets">Is given what is opened, for the source to close.</param>
internal sealed class LayerSearch(OpenSource source, GeometryColumns columns, List<VectorDataset> datasets)
{
    private const string OtherFormat = "in a format that the pipeline does not read";
    private const string KmlCopy = "KML with just as many features as the map beside it";

    // With fewer, two maps may have the same number by chance.
    private const int ManyFeatures = 20;

    private static readonly string[] UnreadEndings =
        [".gml", ".fgb", ".gpx", ".mdb", ".tab", ".mif", ".e00", ".sqlite", ".dxf", ".geojsonl", ".topojson", ".lpk", ".lpkx", ".rar"];

    private readonly List<(UnreadableLayer Layer, string File)> unreadable = [];

    public List<(VectorLayer Layer, string Name)> Run()
    {
        source.Skipped.Clear();
        var all = source.Vectors.Where(part => !KmlFile.IsKml(part.Path)).SelectMany(GdalLayers).ToList();
        var counts = all.ConvertAll(found => found.Layer.FeatureCount);
        all.AddRange(
            source.Vectors.Where(part => KmlFile.IsKml(part.Path)).SelectMany(part => KmlLayers(part, counts)));
        unreadable.AddRange(OtherMaps());
        all.AddRange(source.Tables.SelectMany(TableLayers));
        if (unreadable.Find(entry => IsWanted(entry.Layer.Name)) is ({ } lost, var holder))
        {
            throw new InputException(
                $"{holder}: layer {lost.Name} cannot be read. {lost.Reason} To go on without it, "
                + "name the other layers with `layers`.");
        }

        var names = all.ConvertAll(found => found.Layer.Name);
        if (source.File.Settings.Layers.FirstOrDefault(pattern => !names.Exists(name => Is(pattern, name))) is { } missing)
        {
            var choices = names.Concat(
                source.Skipped.Where(layer => layer.Reason == OpenSource.NotWanted).Select(layer => layer.Name));
            throw new InputException(
                $"{source.File.Name}: has no layer '{missing}'. {Names.Suggest(missing, choices)}");
        }

        source.Skipped.AddRange(
            unreadable.Select(entry => new SkippedLayer(entry.Layer.Name, entry.File, OpenSource.NotWanted)));
        source.Skipped.AddRange(all.Where(found => !IsWanted(found.Layer.Name))
            .Select(found => new SkippedLayer(found.Layer.Name, found.Name, OpenSource.NotWanted, found.Layer.StatedCount)));
        return all.FindAll(found => IsWanted(found.Layer.Name));
    }

    private static bool Is(string pattern, string layer) =>
        LocalPaths.Matches(pattern, layer)
            || LocalPaths.Matches(Path.ChangeExtension(pattern, null), layer) && HasFileEnding(pattern);

    private static bool HasFileEnding(string pattern) =>
        Path.GetExtension(pattern).ToLowerInvariant() is ".shp" or ".kml" or ".geojson" || DataFiles.IsTable(pattern);

    private bool IsWanted(string layer) =>
        source.File.Settings.Layers.Count == 0 || source.File.Settings.Layers.Any(pattern => Is(pattern, layer));

    /// <summary>
    /// Skips maps in formats that are not read, and gives the shapefiles that have lost their shapes.
    /// </summary>
    private List<(UnreadableLayer, string)> OtherMaps()
    {
        static string Ending(SourcePart part) => Path.GetExtension(part.Path).ToLowerInvariant();
        static string Stem(SourcePart part) => Path.GetFileNameWithoutExtension(part.Name);

        // One beside a layer of the same name is that layer again, in another format.
        var alone = source.Others.FindAll(
            other => !source.Vectors.Exists(
                read => Stem(read).Equals(Stem(other), StringComparison.OrdinalIgnoreCase)));
        foreach (var map in alone.Where(other => UnreadEndings.Contains(Ending(other)) && IsWanted(Stem(other))))
        {
            source.Skipped.Add(new(Stem(map), map.Name, OtherFormat));
            source.Log.Lost(
                $"{map.Name} was not read: it is {OtherFormat}. Save it as a GeoPackage, "
                + "or name the other layers with `layers`.");
        }

        var noShapes = $"It has a .shx but no .shp. {VectorLayer.Remedy}";
        return [.. alone.Where(other => Ending(other) == ".shx")
            .Select(index => (new UnreadableLayer(Stem(index), noShapes), source.File.Name))];
    }

    /// <param name="counts">The features in each layer of another format.</param>
    private List<(VectorLayer Layer, string Name)> KmlLayers(SourcePart part, List<long> counts)
    {
        const string NotFollowed =
            "It is a link, and links are not followed. Download what it links to, and give that file.";
        var kml = new KmlFile(part);

        // Publishers add a copy for Google Earth, which is often simplified, and so would not be found to
        // be a duplicate.
        var placemarks = kml.Layers.Sum(layer => layer.FeatureCount);
        var isNamedAlike = source.Vectors.Exists(other => !KmlFile.IsKml(other.Path)
            && part.Name.Contains(
                Path.GetFileNameWithoutExtension(other.Name) + ".km", StringComparison.OrdinalIgnoreCase));
        var isCopy = (counts.Contains(placemarks) || counts.Sum() == placemarks)
            && (isNamedAlike || placemarks >= ManyFeatures);
        if (isCopy && source.File.Settings.Layers.Count == 0)
        {
            source.Skipped.Add(new(Path.GetFileNameWithoutExtension(part.Name), part.Name, KmlCopy, placemarks));
            source.Warn(
                $"{part.Name} was not read: it is {KmlCopy}. If it is no copy, give it as a source of its own.");
            return [];
        }

        var outside = kml.Links.Where(
            link => !source.Vectors.Exists(other => other != part && IsSameFile(other, link)));
        unreadable.AddRange(
            outside.Select(link => (new UnreadableLayer(link.Split('?')[0], NotFollowed), part.Name)));
        return [.. kml.Layers.Select(layer => (layer, $"{part.Name}, layer {layer.Name}"))];
    }

    private IEnumerable<(VectorLayer Layer, string Name)> GdalLayers(SourcePart part)
    {
        string Place(VectorLayer layer) => $"{part.Name}, layer {layer.Name}";

        // A shapefile's one layer has the file's name, so one that is not wanted need not be whole.
        var stem = Path.GetFileNameWithoutExtension(part.Path);
        if (part.Path.EndsWith(".shp", StringComparison.OrdinalIgnoreCase) && !IsWanted(stem))
        {
            source.Skipped.Add(new(stem, part.Name, OpenSource.NotWanted));
            return [];
        }

        var dataset = VectorDataset.Open(part.Path, part.Name, source.Log);
        datasets.Add(dataset);
        unreadable.AddRange(dataset.Unreadable.Select(layer => (layer, part.Name)));
        source.Skipped.AddRange(dataset.Layers.Where(layer => !layer.HasGeometry)
            .Select(layer => new SkippedLayer(layer.Name, Place(layer), OpenSource.NoGeometry, layer.StatedCount, layer.Fields)));
        return dataset.Layers.Where(layer => layer.HasGeometry)
            .Select(layer => ((VectorLayer)layer, dataset.Format == VectorFormat.Shapefile ? part.Name : Place(layer)));
    }

    private static bool IsSameFile(SourcePart part, string link) =>
        !link.Contains("://", StringComparison.Ordinal)
        && Path.GetFileName(part.Name).Equals(
            Path.GetFileName(Uri.UnescapeDataString(link)), StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// A table that is the whole source must have geometry. Beside other data it may be a list of codes.
    /// </summary>
    private List<(VectorLayer Layer, string Name)> TableLayers(SourcePart part)
    {
        var stem = Path.GetFileNameWithoutExtension(part.Name);
        if (!IsWanted(stem))
        {
            source.Skipped.Add(new(stem, part.Name, OpenSource.NotWanted));
            return [];
        }

        var layer = GeoParquetLayer.TryOpen(part) ?? (VectorLayer?)(source.Vectors.Count + source.Tables.Count == 1
            ? TableLayer.Read(part, columns, source.File.Settings.Crs)
            : TableLayer.TryRead(part, columns, source.File.Settings.Crs));
        if (layer is null)
        {
            source.Skipped.Add(new(stem, part.Name, OpenSource.NoGeometry));
        }

        return layer is null ? [] : [(layer, part.Name)];
    }
}
