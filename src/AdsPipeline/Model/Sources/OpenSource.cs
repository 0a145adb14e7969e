using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Sources;

/// <summary>A layer or table that a source holds, and that is not read.</summary>
/// <param name="Fields">Of a table without geometry.</param>
internal sealed record SkippedLayer(string Name, string Place, string Reason, long? StatedCount = null, IReadOnlyList<string>? Fields = null);

/// <summary>A source whose layers can be read. Disposing it closes them, and removes what was unpacked.</summary>
/// <param name="scratchRoot">Where to unpack; the system's temporary folder by default.</param>
/// <param name="onClosing">Is given the log when the source is disposed.</param>
internal sealed class OpenSource(SourceFile file, string? scratchRoot = null, Action<ReadLog>? onClosing = null)
    : UnpackedSource(file, scratchRoot)
{
    public const string NotWanted = "not among the layers that the source's settings ask for";
    public const string NoGeometry = "a table without coordinates or shapes";

    private readonly List<VectorDataset> datasets = [];

    public ReadLog Log { get; } = new();

    /// <summary>What was assumed, lost or reported by GDAL so far. A unit passes them on by itself; a command must print them.</summary>
    public IReadOnlyList<string> Warnings => Log.Warnings;

    /// <summary>What the last call of <see cref="Layers"/> passed over.</summary>
    public List<SkippedLayer> Skipped { get; } = [];

    public void Warn(string sentence) => Log.Warn(sentence);

    /// <summary>
    /// The layers and tables with geometry, or those that `layers` names, each with what messages call it. One that cannot be
    /// read is refused. They belong to the calling thread.
    /// </summary>
    /// <param name="columns">Where a table has its geometry, if not under the usual names.</param>
    public List<(VectorLayer Layer, string Name)> Layers(GeometryColumns? columns = null)
    {
        Skipped.Clear();
        var unreadable = new List<(UnreadableLayer Layer, string File)>();
        var all = Vectors.SelectMany(part => VectorLayers(part, unreadable)).ToList();
        all.AddRange(Tables.SelectMany(part => TableLayers(part, columns ?? GeometryColumns.Usual)));
        if (unreadable.Find(entry => IsWanted(entry.Layer.Name)) is ({ } lost, var holder))
        {
            throw new InputException(
                $"{holder}: layer {lost.Name} cannot be read. {lost.Reason} To go on without it, name the other layers with `layers`.");
        }

        var names = all.ConvertAll(found => found.Layer.Name);
        if (File.Settings.Layers.FirstOrDefault(pattern => !names.Exists(name => Is(pattern, name))) is { } missing)
        {
            var choices = names.Concat(Skipped.Where(layer => layer.Reason == NotWanted).Select(layer => layer.Name));
            throw new InputException($"{File.Name}: has no layer '{missing}'. {Names.Suggest(missing, choices)}");
        }

        Skipped.AddRange(unreadable.Select(entry => new SkippedLayer(entry.Layer.Name, entry.File, NotWanted)));
        Skipped.AddRange(all.Where(found => !IsWanted(found.Layer.Name))
            .Select(found => new SkippedLayer(found.Layer.Name, found.Name, NotWanted, found.Layer.StatedCount)));
        return all.FindAll(found => IsWanted(found.Layer.Name));
    }

    /// <summary>
    /// Every polygon, valid and in <paramref name="crs"/>, with the named fields. Honours `filter`, and refuses a source with none.
    /// </summary>
    /// <param name="fields">For each value wanted, the names that its field may have. One that is absent gives null.</param>
    /// <param name="within">Leaves out polygons that lie wholly outside this box.</param>
    public List<(Geometry Shape, object?[] Values)> Polygons(Crs crs, IReadOnlyList<string[]>? fields = null, Envelope? within = null) =>
        new ShapeReading(this, crs, within, onlyPolygons: true).Read(fields ?? []);

    /// <summary>As <see cref="Polygons"/>, with points and lines too.</summary>
    public List<(Geometry Shape, object?[] Values)> Shapes(Crs crs, IReadOnlyList<string[]>? fields = null, Envelope? within = null) =>
        new ShapeReading(this, crs, within, onlyPolygons: false).Read(fields ?? []);

    public override void Dispose()
    {
        onClosing?.Invoke(Log);
        datasets.ForEach(dataset => dataset.Dispose());
        base.Dispose();
    }

    private static bool Is(string pattern, string layer) =>
        LocalPaths.Matches(pattern, layer) || LocalPaths.Matches(Path.ChangeExtension(pattern, null), layer) && HasFileEnding(pattern);

    private static bool HasFileEnding(string pattern) =>
        Path.GetExtension(pattern).ToLowerInvariant() is ".shp" or ".kml" or ".geojson" || DataFiles.IsTable(pattern);

    private bool IsWanted(string layer) => File.Settings.Layers.Count == 0 || File.Settings.Layers.Any(pattern => Is(pattern, layer));

    private IEnumerable<(VectorLayer Layer, string Name)> VectorLayers(SourcePart part, List<(UnreadableLayer, string)> unreadable)
    {
        string Place(VectorLayer layer) => $"{part.Name}, layer {layer.Name}";

        if (KmlFile.IsKml(part.Path))
        {
            var kml = new KmlFile(part);
            var outside = kml.Links.Where(link => !Vectors.Exists(other => other != part && IsSameFile(other, link)));
            const string NotFollowed = "It is a link, and links are not followed. Download what it links to, and give that file.";
            unreadable.AddRange(outside.Select(link => (new UnreadableLayer(link.Split('?')[0], NotFollowed), part.Name)));
            return kml.Layers.Select(layer => (layer, Place(layer)));
        }

        // A shapefile's one layer has the file's name, so one that is not wanted need not be whole.
        var stem = Path.GetFileNameWithoutExtension(part.Path);
        if (part.Path.EndsWith(".shp", StringComparison.OrdinalIgnoreCase) && !IsWanted(stem))
        {
            Skipped.Add(new(stem, part.Name, NotWanted));
            return [];
        }

        var dataset = VectorDataset.Open(part.Path, part.Name, Log);
        datasets.Add(dataset);
        unreadable.AddRange(dataset.Unreadable.Select(layer => (layer, part.Name)));
        Skipped.AddRange(dataset.Layers.Where(layer => !layer.HasGeometry)
            .Select(layer => new SkippedLayer(layer.Name, Place(layer), NoGeometry, layer.StatedCount, layer.Fields)));
        return dataset.Layers.Where(layer => layer.HasGeometry)
            .Select(layer => ((VectorLayer)layer, dataset.Format == VectorFormat.Shapefile ? part.Name : Place(layer)));
    }

    private static bool IsSameFile(SourcePart part, string link) =>
        !link.Contains("://", StringComparison.Ordinal)
        && Path.GetFileName(part.Name).Equals(Path.GetFileName(Uri.UnescapeDataString(link)), StringComparison.OrdinalIgnoreCase);

    /// <summary>A table that is the whole source must have geometry. Beside other data it may be a list of codes.</summary>
    private List<(VectorLayer Layer, string Name)> TableLayers(SourcePart part, GeometryColumns columns)
    {
        var stem = Path.GetFileNameWithoutExtension(part.Name);
        if (!IsWanted(stem))
        {
            Skipped.Add(new(stem, part.Name, NotWanted));
            return [];
        }

        var layer = GeoParquetLayer.TryOpen(part) ?? (VectorLayer?)(Vectors.Count + Tables.Count == 1
            ? TableLayer.Read(part, columns, File.Settings.Crs)
            : TableLayer.TryRead(part, columns, File.Settings.Crs));
        if (layer is null)
        {
            Skipped.Add(new(stem, part.Name, NoGeometry));
        }

        return layer is null ? [] : [(layer, part.Name)];
    }
}
