using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Sources;

/// <summary>A source whose vector layers can be read. Disposing it closes them, and removes what was unpacked.</summary>
/// <param name="scratchRoot">Where to unpack; the system's temporary folder by default.</param>
internal sealed class OpenSource(SourceFile file, string? scratchRoot = null) : UnpackedSource(file, scratchRoot)
{
    private readonly List<VectorDataset> datasets = [];

    /// <summary>
    /// The layers with geometry, or those that `layers` names, each with what messages call it. They belong to the calling thread.
    /// </summary>
    public List<(VectorLayer Layer, string Name)> Layers()
    {
        var all = new List<(VectorLayer Layer, string Name)>();
        foreach (var part in Vectors)
        {
            datasets.Add(VectorDataset.Open(part.Path, part.Name));
            var isShapefile = part.Path.EndsWith(".shp", StringComparison.OrdinalIgnoreCase);
            all.AddRange(datasets[^1].Layers.Where(layer => layer.HasGeometry)
                .Select(layer => (layer, isShapefile ? part.Name : $"{part.Name}, layer {layer.Name}")));
        }

        bool Is(string pattern, VectorLayer layer) =>
            LocalPaths.Matches(pattern, layer.Name) || LocalPaths.Matches(pattern, layer.Name + ".shp");
        return File.Settings.Layers.FirstOrDefault(pattern => !all.Exists(found => Is(pattern, found.Layer))) is { } missing
            ? throw new InputException(
                $"{File.Name}: has no layer '{missing}'. {Names.Suggest(missing, all.Select(found => found.Layer.Name))}")
            : all.FindAll(found => File.Settings.Layers.Count == 0 || File.Settings.Layers.Any(pattern => Is(pattern, found.Layer)));
    }

    /// <summary>
    /// Every polygon, valid and in <paramref name="crs"/>, with the named fields. Honours `filter`, and refuses a source with none.
    /// </summary>
    /// <param name="fields">For each value wanted, the names that its field may have. One that is absent gives null.</param>
    /// <param name="within">Leaves out polygons that lie wholly outside this box.</param>
    public List<(Geometry Shape, object?[] Values)> Polygons(Crs crs, IReadOnlyList<string[]>? fields = null, Envelope? within = null)
    {
        var polygons = new List<(Geometry, object?[])>();
        var filter = (File.Settings as PolygonSource)?.Filter;
        var found = false;
        foreach (var (layer, name) in Layers())
        {
            if (filter is not null)
            {
                layer.Filter(filter);
            }

            var source = File.CrsOf(layer.Crs, name);
            var (reprojection, isSame, inDegrees) = (Reprojection.Between(source, crs), source.IsSame(crs), source.IsGeographic);
            foreach (var feature in layer.Read([.. (fields ?? []).Select(names => layer.FieldIndex(names))]))
            {
                if (feature.Wkb is null || Wkb.ReadLeniently(feature.Wkb) is not { Dimension: Dimension.Surface, IsEmpty: false } shape)
                {
                    continue;
                }

                found = true;
                // An edge that is straight in degrees, such as a state line, is a curve on the map.
                shape = isSame ? shape : Projections.WithShortEdges(shape, inDegrees);
                var isPlaced = reprojection.Apply(shape);
                if (!isPlaced && within is null)
                {
                    throw new InputException(
                        $"{name}, feature {feature.Id}: its coordinates are not valid in {source}. Check the `crs` setting.");
                }

                if (isPlaced && within?.Intersects(shape.EnvelopeInternal) != false
                    && GeometryRepair.ValidPolygons(shape, out _) is { IsEmpty: false } valid)
                {
                    polygons.Add((valid, feature.Values));
                }
            }
        }

        return found
            ? polygons
            : throw new InputException(
                $"{File.Name}: holds no polygons{(filter is null ? "" : $" that meet the filter \"{filter}\"")}. Check {File.Key}.");
    }

    public override void Dispose()
    {
        datasets.ForEach(dataset => dataset.Dispose());
        base.Dispose();
    }
}

internal static class SourceOpening
{
    /// <summary>Unpacks a source, if it is an archive, where a killed run's leftovers are cleared.</summary>
    public static OpenSource Open(this UnitContext unit, SourceFile source) => new(source, unit.Scratch);

    /// <summary>The `crs` setting, else the file's own. It is never guessed.</summary>
    public static Crs CrsOf(this SourceFile file, Crs? stated, string part)
    {
        if (file.Settings.Crs is { } given)
        {
            return Crs.Parse(given);
        }

        var owner = file.Key == "" ? "" : $" of {file.Key}";
        return stated ?? throw new InputException(
            $"{part}: states no coordinate reference system (a shapefile needs its .prj). "
            + $"Give it with the `crs` setting{owner}, such as crs: EPSG:26913.");
    }
}
