using AdsPipeline.Engine.Files;

namespace AdsPipeline.Engine.Sources;

/// <param name="Name">What messages call it, such as survey.zip/Damage.shp.</param>
internal sealed record SourcePart(string Path, string Name);

/// <summary>The data sets in a source, which may be a file, a folder or an archive. Disposing it removes what was unpacked.</summary>
internal class UnpackedSource : IDisposable
{
    private const int MaxArchiveDepth = 2;

    private readonly string scratch;
    private readonly ArchiveExtraction archives = new();
    private int unpacked;

    /// <param name="scratchRoot">Where to unpack; the system's temporary folder by default.</param>
    public UnpackedSource(SourceFile file, string? scratchRoot = null)
    {
        File = file;
        scratch = Path.Combine(scratchRoot ?? Path.GetTempPath(), $"adspipe-{Guid.NewGuid():N}");
        try
        {
            Add(file.Path, file.Name, depth: 0);
            if (Vectors.Count + Rasters.Count + Tables.Count == 0 && !Directory.Exists(file.Path) && !Directory.Exists(scratch))
            {
                // GDAL may know it by its content, and otherwise says why not.
                Others.Clear();
                (file.Path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase) ? Tables : Vectors).Add(new(file.Path, file.Name));
            }
        }
        catch
        {
            RemoveUnpacked();
            throw;
        }
    }

    public SourceFile File { get; }

    public List<SourcePart> Vectors { get; } = [];

    public List<SourcePart> Rasters { get; } = [];

    /// <summary>CSV, Excel and Parquet files.</summary>
    public List<SourcePart> Tables { get; } = [];

    /// <summary>The files that are none of these, such as a shapefile's other parts or a readme.</summary>
    public List<SourcePart> Others { get; } = [];

    /// <summary>The one raster, or the one that `layers` names.</summary>
    public SourcePart Raster() => Rasters.FindAll(IsChosen) switch
    {
        [var only] => only,
        _ when Rasters.Count == 0 =>
            throw new InputException($"{File.Name}: holds no raster. Give a GeoTIFF, Erdas Imagine or ASCII grid, zipped or not."),
        _ => throw new InputException(
            $"{File.Name}: choose one raster with `layers`: {string.Join(", ", Rasters.Select(raster => Path.GetFileName(raster.Name)))}."),
    };

    public virtual void Dispose() => RemoveUnpacked();

    private void RemoveUnpacked()
    {
        if (Directory.Exists(scratch))
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    private bool IsChosen(SourcePart part) => File.Settings.Layers.Count == 0 || File.Settings.Layers.Any(pattern =>
        LocalPaths.Matches(pattern, Path.GetFileName(part.Name))
        || LocalPaths.Matches(pattern, Path.GetFileNameWithoutExtension(part.Name)));

    private void Add(string path, string name, int depth)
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
                Add(entry, archives.OriginalNames.GetValueOrDefault(entry) ?? $"{name}/{Path.GetFileName(entry)}", depth);
            }
        }
        else if (DataFiles.IsArchive(path))
        {
            // A KMZ gives only its KML, so it cannot lead any deeper.
            if (depth == MaxArchiveDepth && !DataFiles.IsKmz(path))
            {
                throw new InputException(
                    $"{name}: is past the limit of {MaxArchiveDepth} archives inside one another. Unpack the outer one yourself.");
            }

            var folder = Path.Combine(scratch, $"{unpacked++}");
            archives.Extract(path, name, folder);
            Add(folder, name, depth + 1);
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
        else
        {
            Others.Add(new(path, name));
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
