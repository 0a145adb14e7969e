using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Sources;

/// <summary>A layer or table that a source holds, and that is not read.</summary>
/// <param name="Fields">Of a table without geometry.</param>
internal sealed record SkippedLayer(
    string Name, string Place, string Reason, long? StatedCount = null, IReadOnlyList<string>? Fields = null)
{
    /// <summary>Whether it is a file of its own, rather than one of the many tables of a database or workbook.</summary>
    public bool IsFile { get; init; }
}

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

    /// <summary>
    /// What was assumed, lost or reported by GDAL so far. A unit passes them on by itself; a command must
    /// print them.
    /// </summary>
    public IReadOnlyList<string> Warnings => Log.Warnings;

    /// <summary>What the last call of <see cref="Layers"/> passed over.</summary>
    public List<SkippedLayer> Skipped { get; } = [];

    /// <summary>Whether an entry of `layers` names this layer, with or without its file's ending.</summary>
    public static bool IsNamedBy(string pattern, string layer)
    {
        var hasEnding = Path.GetExtension(pattern).ToLowerInvariant() is ".shp" or ".kml" or ".geojson" or ".dbf" or ".txt"
            || DataFiles.IsTable(pattern);
        return LocalPaths.Matches(pattern, layer)
            || (hasEnding && LocalPaths.Matches(Path.ChangeExtension(pattern, null), layer));
    }

    public bool Wants(string layer) =>
        File.Settings.Layers.Count == 0 || File.Settings.Layers.Any(pattern => IsNamedBy(pattern, layer));

    public void Warn(string sentence) => Log.Warn(sentence);

    /// <summary>
    /// The layers and tables with geometry, or those that `layers` names, each with what messages call it. One that cannot be
    /// read is refused. They belong to the calling thread.
    /// </summary>
    /// <param name="columns">Where a table has its geometry, if not under the usual names.</param>
    public List<(VectorLayer Layer, string Name)> Layers(GeometryColumns? columns = null) =>
        new LayerSearch(this, columns ?? GeometryColumns.Usual, datasets).Run();

    /// <summary>
    /// Every polygon, valid and in <paramref name="crs"/>, with the named fields. Honours `filter`, and refuses a source with none.
    /// </summary>
    /// <param name="fields">For each value wanted, the names that its field may have. One that is absent gives null.</param>
    /// <param name="within">Leaves out polygons that lie wholly outside this box.</param>
    public List<(Geometry Shape, object?[] Values)> Polygons(
        Crs crs, IReadOnlyList<string[]>? fields = null, Envelope? within = null) =>
        new ShapeReading(this, crs, within, onlyPolygons: true).Read(fields ?? []);

    /// <summary>As <see cref="Polygons"/>, with points and lines too.</summary>
    public List<(Geometry Shape, object?[] Values)> Shapes(
        Crs crs, IReadOnlyList<string[]>? fields = null, Envelope? within = null) =>
        new ShapeReading(this, crs, within, onlyPolygons: false).Read(fields ?? []);

    public override void Dispose()
    {
        onClosing?.Invoke(Log);
        datasets.ForEach(dataset => dataset.Dispose());
        base.Dispose();
    }
}
