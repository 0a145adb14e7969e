using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Sources;

/// <param name="Name">What messages call it, such as survey.zip/Damage.shp.</param>
internal sealed record SourcePart(string Path, string Name);

/// <summary>The data sets in a source, which may be a file, a folder or a zip. Disposing it removes what was unpacked.</summary>
internal sealed class OpenSource : IDisposable
{
    private const int MaxZipDepth = 2;

    private readonly string scratch;
    private readonly ZipExtraction zips = new();
    private readonly List<VectorDataset> datasets = [];

    /// <param name="scratchRoot">Where to unpack; the system's temporary folder by default.</param>
    public OpenSource(SourceFile file, string? scratchRoot = null)
    {
        File = file;
        scratch = Path.Combine(scratchRoot ?? Path.GetTempPath(), $"adspipe-{Guid.NewGuid():N}");
        try
        {
            Add(file.Path, file.Name, zipDepth: 0);
            if (Vectors.Count + Rasters.Count + Tables.Count == 0 && !Directory.Exists(file.Path) && !Directory.Exists(scratch))
            {
                // GDAL may know it by its content, and otherwise says why not.
                (file.Path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase) ? Tables : Vectors).Add(new(file.Path, file.Name));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SourceFile File { get; }

    public List<SourcePart> Vectors { get; } = [];

    public List<SourcePart> Rasters { get; } = [];

    /// <summary>CSV, Excel and Parquet files.</summary>
    public List<SourcePart> Tables { get; } = [];

    /// <summary>
    /// The one raster, or the one that `layers` names. Open it with <see cref="RasterReader.Open"/>, once for each thread.
    /// </summary>
    public SourcePart Raster() => Rasters.FindAll(IsChosen) switch
    {
        [var only] => only,
        _ when Rasters.Count == 0 =>
            throw new InputException($"{File.Name}: holds no raster. Give a GeoTIFF, Erdas Imagine or ASCII grid, zipped or not."),
        _ => throw new InputException(
            $"{File.Name}: choose one raster with `layers`: {string.Join(", ", Rasters.Select(raster => Path.GetFileName(raster.Name)))}."),
    };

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
        var filter = (File.Settings as Configuration.PolygonSource)?.Filter;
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

    public void Dispose()
    {
        datasets.ForEach(dataset => dataset.Dispose());
        if (Directory.Exists(scratch))
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private bool IsChosen(SourcePart part) => File.Settings.Layers.Count == 0 || File.Settings.Layers.Any(pattern =>
        LocalPaths.Matches(pattern, Path.GetFileName(part.Name))
        || LocalPaths.Matches(pattern, Path.GetFileNameWithoutExtension(part.Name)));

    private void Add(string path, string name, int zipDepth)
    {
        if (LocalPaths.IsGeodatabase(path))
        {
            Vectors.Add(new(WithGdbEnding(path), name));
        }
        else if (Directory.Exists(path))
        {
            foreach (var entry in Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal)
                .Where(entry => !LocalPaths.IsLitter(Path.GetFileName(entry))))
            {
                Add(entry, zips.OriginalNames.GetValueOrDefault(entry) ?? $"{name}/{Path.GetFileName(entry)}", zipDepth);
            }
        }
        else if (DataFiles.IsZip(path))
        {
            if (zipDepth == MaxZipDepth)
            {
                throw new InputException(
                    $"{name}: is past the limit of {MaxZipDepth} archives inside one another. Unzip the outer one yourself.");
            }

            var folder = Path.Combine(scratch, $"{zips.OriginalNames.Count}");
            zips.Extract(path, name, folder);
            Add(folder, name, zipDepth + 1);
        }
        else if (DataFiles.IsVector(path))
        {
            Vectors.Add(new(path, name));
        }
        else if (DataFiles.IsRaster(path))
        {
            Rasters.Add(new(path, name));
        }
        else if (DataFiles.IsTable(path))
        {
            Tables.Add(new(path, name));
        }
    }

    /// <summary>GDAL knows a geodatabase by its folder's name, which is lost when only its content was zipped.</summary>
    private string WithGdbEnding(string folder)
    {
        if (folder.EndsWith(".gdb", StringComparison.OrdinalIgnoreCase) || !folder.StartsWith(scratch, StringComparison.Ordinal))
        {
            return folder;
        }

        Directory.Move(folder, folder + ".gdb");
        return folder + ".gdb";
    }
}
