using AdsPipeline.Engine;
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
    [
        ".gml", ".fgb", ".gpx", ".mdb", ".accdb", ".tab", ".mif", ".e00", ".sqlite", ".geodatabase", ".dxf",
        ".geojsonl", ".geojsons", ".ndjson", ".topojson", ".lpk", ".lpkx", ".rar", ".ods",
    ];

    private readonly TableSearch tables = new(source, columns);
    private readonly List<(UnreadableLayer Layer, string File)> unreadable = [];

    public List<(VectorLayer Layer, string Name)> Run()
    {
        source.Skipped.Clear();
        var all = source.Vectors.Where(part => !KmlFile.IsKml(part.Path)).SelectMany(GdalLayers).ToList();
        var counts = all.ConvertAll(found => found.Layer.FeatureCount);
        all.AddRange(
            source.Vectors.Where(part => KmlFile.IsKml(part.Path)).SelectMany(part => KmlLayers(part, counts)));
        var alone = LoneFiles();
        unreadable.AddRange(OtherMaps(alone));
        all.AddRange(source.Tables.SelectMany(tables.InFile));
        all.AddRange(LoneTables(alone).SelectMany(GdalLayers));
        all.AddRange(source.Others.Where(other => Ending(other) == ".txt").SelectMany(tables.InText));
        if (unreadable.Find(entry => source.Wants(entry.Layer.Name)) is ({ } lost, var holder))
        {
            throw new InputException(
                $"{holder}: layer {lost.Name} cannot be read. {lost.Reason} To go on without it, "
                + "name the other layers with `layers`.");
        }

        // Naming a workbook asks for all of its sheets.
        var names = all.ConvertAll(found => found.Layer.Name);
        var workbooks = source.Tables.Where(part => all.Exists(found => IsSheetOf(part, found.Name))).Select(Stem);
        if (source.File.Settings.Layers.FirstOrDefault(pattern => !IsAmong(pattern, names.Concat(workbooks))) is { } missing)
        {
            var choices = names.Concat(
                source.Skipped.Where(layer => layer.Reason == OpenSource.NotWanted).Select(layer => layer.Name));
            throw new InputException(
                $"{source.File.Name}: has no layer '{missing}'. {Names.Suggest(missing, choices)}");
        }

        source.Skipped.AddRange(
            unreadable.Select(entry => new SkippedLayer(entry.Layer.Name, entry.File, OpenSource.NotWanted)));
        // Tables were chosen before they were read.
        bool IsTaken(VectorLayer layer) => layer is TableLayer || source.Wants(layer.Name);
        source.Skipped.AddRange(all.Where(found => !IsTaken(found.Layer))
            .Select(found => new SkippedLayer(found.Layer.Name, found.Name, OpenSource.NotWanted, found.Layer.StatedCount)));
        return all.FindAll(found => IsTaken(found.Layer));
    }

    private static bool IsAmong(string pattern, IEnumerable<string> names) =>
        names.Any(name => OpenSource.IsNamedBy(pattern, name));

    private static bool IsSheetOf(SourcePart workbook, string place) =>
        place.StartsWith($"{workbook.Name}, sheet ", StringComparison.Ordinal);

    private static string Ending(SourcePart part) => Path.GetExtension(part.Path).ToLowerInvariant();

    private static string Stem(SourcePart part) => Path.GetFileNameWithoutExtension(part.Name);

    /// <summary>A file beside a layer of the same name is a part of that layer, or the layer in another format.</summary>
    private List<SourcePart> LoneFiles() => source.Others.FindAll(
        other => !source.Vectors.Exists(read => Stem(read).Equals(Stem(other), StringComparison.OrdinalIgnoreCase)));

    /// <summary>A .dbf that is a table by itself, rather than that of a shapefile or of a raster's classes.</summary>
    private IEnumerable<SourcePart> LoneTables(List<SourcePart> alone) => alone.Where(other =>
        Ending(other) == ".dbf" && source.Rasters.Count == 0
        && !alone.Exists(index => Ending(index) == ".shx" && Stem(index) == Stem(other)));

    /// <summary>
    /// Skips maps in formats that are not read, and gives the shapefiles that have lost their shapes.
    /// </summary>
    private List<(UnreadableLayer, string)> OtherMaps(List<SourcePart> alone)
    {
        foreach (var map in alone.Where(other => UnreadEndings.Contains(Ending(other)) && source.Wants(Stem(other))))
        {
            source.Skipped.Add(new(Stem(map), map.Name, OtherFormat));
            source.Log.Lost(
                $"{map.Name} was not read: it is {OtherFormat}. Save it as a GeoPackage or CSV, "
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
        // A shapefile's one layer has the file's name, so one that is not wanted need not be whole.
        var stem = Path.GetFileNameWithoutExtension(part.Path);
        if (part.Path.EndsWith(".shp", StringComparison.OrdinalIgnoreCase) && !source.Wants(stem))
        {
            source.Skipped.Add(new(stem, part.Name, OpenSource.NotWanted));
            return [];
        }

        var dataset = VectorDataset.Open(part.Path, part.Name, source.Log);
        datasets.Add(dataset);
        unreadable.AddRange(dataset.Unreadable.Select(layer => (layer, part.Name)));
        string Place(VectorLayer layer) =>
            dataset.Format == VectorFormat.Shapefile ? part.Name : $"{part.Name}, layer {layer.Name}";
        return dataset.Layers.SelectMany(
            layer => layer.HasGeometry ? [(layer, Place(layer))] : tables.InDatabase(layer, part, Place(layer)));
    }

    private static bool IsSameFile(SourcePart part, string link) =>
        !link.Contains("://", StringComparison.Ordinal)
        && Path.GetFileName(part.Name).Equals(
            Path.GetFileName(Uri.UnescapeDataString(link)), StringComparison.OrdinalIgnoreCase);
}
