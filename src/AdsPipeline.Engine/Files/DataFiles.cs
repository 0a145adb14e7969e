using AdsPipeline.Engine.Compression;

namespace AdsPipeline.Engine.Files;

/// <summary>Tells data sets from the other files in a folder or archive, by their names.</summary>
internal static class DataFiles
{
    private static readonly string[] DocumentNames = ["*read*me*", "*lisez*moi*", "licen?e*", "*metadata*", "notes*"];

    public static bool IsArchive(string path) => PackedFile.ByName(path) != Packing.None;

    public static bool IsKmz(string path) => Ending(path) is ".kmz";

    public static bool IsVector(string path) =>
        Ending(path) is ".shp" or ".gpkg" or ".geojson" or ".kml" || (Ending(path) is ".json" && HoldsFeatures(path));

    public static bool IsRaster(string path) => Ending(path) is ".tif" or ".tiff" or ".img" or ".asc" or ".png" or ".jpg" or ".jpeg";

    public static bool IsTable(string path) =>
        IsWorkbook(path) || Ending(path) is ".csv" or ".tsv" or ".parquet" or ".geoparquet";

    public static bool IsWorkbook(string path) => Ending(path) is ".xlsx" or ".xlsm" or ".xlsb" or ".xls";

    /// <summary>Papers and map styles that come with data, and hold none.</summary>
    public static bool IsDocument(string path) =>
        Ending(path) is ".pdf" or ".doc" or ".docx" or ".odt" or ".rtf" or ".md" or ".lyr" or ".lyrx" or ".mxd" or ".aprx"
            or ".qgs" or ".qgz"
        || (Ending(path) is ".txt" or ".htm" or ".html" or ""
            && DocumentNames.Any(name => LocalPaths.Matches(name, Path.GetFileName(path))));

    /// <summary>Whether a file of this name would be read, by itself or as part of another. It need not exist.</summary>
    public static bool MayMatter(string name) =>
        Ending(name) is ".json" or ".gdb" or ".gdbtable" or ".gdbtablx" || IsData(name) || LocalPaths.IsSidecar(name);

    /// <summary>The files and geodatabases that could be sources, leaving out hidden or linked folders and earlier results.</summary>
    public static List<string> Under(string folder) => LocalPaths.IsGeodatabase(folder) ? [folder] :
    [
        .. new DirectoryInfo(folder).GetFileSystemInfos()
            .Where(entry => entry is not ({ Name: ['.', ..] } or DirectoryInfo { LinkTarget: not null }))
            .Where(entry => !LocalPaths.IsLitter(entry.Name))
            .Select(entry => Path.Combine(folder, entry.Name))
            .Where(path => !Directory.Exists(new OutputFolder(path).Units))
            .Order(StringComparer.Ordinal)
            .SelectMany(path => Directory.Exists(path) ? Under(path) : IsData(path) ? [path] : []),
    ];

    private static bool IsData(string path) => IsArchive(path) || IsVector(path) || IsRaster(path) || IsTable(path);

    private static string Ending(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>Whether it is GeoJSON, or a feature set in Esri's JSON.</summary>
    private static bool HoldsFeatures(string path)
    {
        using var reader = new StreamReader(path);
        var opening = new char[4096];
        var text = opening.AsSpan(0, reader.ReadBlock(opening));
        return text.Contains("\"Feature", StringComparison.Ordinal)
            || text.Contains("\"esriGeometry", StringComparison.Ordinal)
            || text.Contains("\"fieldAliases\"", StringComparison.Ordinal)
            || (text.Contains("\"features\"", StringComparison.Ordinal) && text.Contains("\"attributes\"", StringComparison.Ordinal));
    }
}
