namespace AdsPipeline.Engine.Files;

/// <summary>Tells data sets from the other files in a folder or archive, by their names.</summary>
internal static class DataFiles
{
    public static bool IsZip(string path) => Ending(path) is ".zip";

    public static bool IsVector(string path) =>
        Ending(path) is ".shp" or ".gpkg" or ".geojson" || (Ending(path) is ".json" && IsGeoJson(path));

    public static bool IsRaster(string path) => Ending(path) is ".tif" or ".tiff" or ".img" or ".asc" or ".png" or ".jpg" or ".jpeg";

    public static bool IsTable(string path) => Ending(path) is ".csv" or ".tsv" or ".xlsx" or ".xls" or ".parquet";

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

    private static bool IsData(string path) => IsZip(path) || IsVector(path) || IsRaster(path) || IsTable(path);

    private static string Ending(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static bool IsGeoJson(string path)
    {
        using var reader = new StreamReader(path);
        var opening = new char[4096];
        return opening.AsSpan(0, reader.ReadBlock(opening)).Contains("\"Feature", StringComparison.Ordinal);
    }
}
