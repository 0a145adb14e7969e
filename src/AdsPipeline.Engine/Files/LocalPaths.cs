using AdsPipeline.Engine.Compression;
using Microsoft.Extensions.FileSystemGlobbing;

namespace AdsPipeline.Engine.Files;

/// <summary>Finds the files that a `path` setting means.</summary>
internal static class LocalPaths
{
    private static readonly string[] SidecarEndings =
        [".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".xml", ".tfw", ".pgw", ".jgw", ".wld", ".ige", ".rrd", ".ovr", ".qml"];

    private static readonly string[] LitterPatterns =
    [
        // macOS and Windows
        "__MACOSX", "._*", ".DS_Store", "Icon\r", ".Spotlight-V100", ".Trashes", ".fseventsd",
        "Thumbs.db", "ehthumbs.db", "desktop.ini", "$RECYCLE.BIN", "*Zone.Identifier",
        // Programs that have a file open, or keep a copy of it
        "~$*", ".~lock.*", "*.lock", ".*.swp", "*~", ".directory", ".ipynb_checkpoints", ".git", ".gitkeep", ".gitignore",
    ];

    /// <summary>What SQLite keeps beside a GeoPackage that is open.</summary>
    private static readonly string[] JournalEndings = [".gpkg-wal", ".gpkg-shm", ".gpkg-journal"];

    /// <summary>Full paths, sorted. A geodatabase folder counts as one file, and a shapefile's parts as its .shp.</summary>
    public static List<string> Expand(string pattern, string folder)
    {
        var literal = Path.TrimEndingDirectorySeparator(Path.GetFullPath(pattern, folder));
        if (Path.Exists(literal))
        {
            return [literal];
        }

        var portable = pattern.Replace('\\', '/').TrimEnd('/');
        var wildcard = portable.AsSpan().IndexOfAny('*', '?');
        if (wildcard < 0)
        {
            return Path.GetFullPath(portable, folder) is var path && Path.Exists(path) ? [path] : [];
        }

        var split = portable.LastIndexOf('/', wildcard) + 1;
        var (root, rest) = (Path.GetFullPath(portable[..split] + ".", folder), portable[split..]);
        // The matcher knows * but not ?, so names are matched loosely and then exactly.
        var matcher = new Matcher().AddInclude(rest.Replace('?', '*')).AddInclude($"{rest.Replace('?', '*')}/*.gdbtable");
        return [.. matcher.GetResultsInFullPath(root)
            .Select(path => IsGeodatabase(Path.GetDirectoryName(path)!) ? Path.GetDirectoryName(path)! : path)
            .Where(path => !IsSidecar(path) && !IsJournal(path) && Matches(Path.GetFileName(rest), Path.GetFileName(path)))
            .Where(path => !DataFiles.IsDocument(path))
            .Where(path => !Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar).Any(IsLitter))
            .Distinct()
            .Order(StringComparer.Ordinal)];
    }

    /// <summary>What is wrong with the setting, or null.</summary>
    public static string? Problem(string pattern, string folder, bool takesManyFiles)
    {
        if (pattern.Contains("://", StringComparison.Ordinal))
        {
            return "is an address. Put it under `url`.";
        }

        if (pattern.Trim() == "" || pattern.Contains('\0'))
        {
            return "is not the name of a file.";
        }

        return Expand(pattern, folder).Count switch
        {
            0 => $"no file matches '{pattern}': not found in {Path.GetDirectoryName(Path.GetFullPath(pattern, folder))}. "
                + "Paths are relative to the configuration file.",
            > 1 and var count when !takesManyFiles => $"'{pattern}' matches {count} files. Name one.",
            _ => null,
        };
    }

    /// <summary>The files whose content makes up a source: itself and its sidecars, or everything in a folder.</summary>
    public static List<string> Parts(string path)
    {
        if (Directory.Exists(path))
        {
            return [.. Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories)
                .Where(file => !Path.GetRelativePath(path, file).Split(Path.DirectorySeparatorChar).Any(IsLitter))
                .Where(file => !IsJournal(file) || HoldsEdits(file))
                .Order(StringComparer.Ordinal)];
        }

        if (path.EndsWith(".gpkg", StringComparison.OrdinalIgnoreCase))
        {
            // SQLite puts the log beside the file itself, not beside a link to it.
            var log = (File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path) + "-wal";
            return HoldsEdits(log) ? [path, log] : [path];
        }

        var stem = Path.GetFileNameWithoutExtension(path) + ".";
        // A table with coordinates may have a .prj, but the other parts of a shapefile of its name are not its own.
        bool Belongs(string file) => DataFiles.IsTable(path)
            ? Path.GetFileName(file).Equals(stem + "prj", StringComparison.OrdinalIgnoreCase)
            : IsSidecar(file) && Path.GetFileName(file).StartsWith(stem, StringComparison.OrdinalIgnoreCase);
        return Path.GetExtension(path).ToLowerInvariant() is ".geojson" or ".json" or ".kml" || PackedFile.ByName(path) != Packing.None
            ? [path]
            : [path, .. Directory.EnumerateFiles(Path.GetDirectoryName(path)!).Where(file => file != path && Belongs(file))
                .Order(StringComparer.Ordinal)];
    }

    /// <summary>Whether a name fits a pattern with * and ?, ignoring case.</summary>
    public static bool Matches(string pattern, string name) => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(pattern, name);

    public static bool IsGeodatabase(string folder) => Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*.gdbtable").Any();

    /// <summary>What operating systems and editors leave beside real files.</summary>
    public static bool IsLitter(string name) => Array.Exists(LitterPatterns, pattern => Matches(pattern, name));

    private static bool IsJournal(string path) => JournalEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>While QGIS has a GeoPackage open, saved edits are in its write-ahead log and the file itself is unchanged.</summary>
    private static bool HoldsEdits(string path) =>
        path.EndsWith("-wal", StringComparison.Ordinal) && new FileInfo(path) is { Exists: true, Length: > 0 };

    public static bool IsSidecar(string path) => SidecarEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
