using Microsoft.Extensions.FileSystemGlobbing;

namespace AdsPipeline.Engine.Files;

/// <summary>Finds the files that a `path` setting means.</summary>
internal static class LocalPaths
{
    private static readonly string[] SidecarEndings =
        [".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".xml", ".tfw", ".pgw", ".jgw", ".wld", ".ige", ".rrd", ".ovr", ".qml"];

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
            .Where(path => !IsSidecar(path) && !IsLitter(Path.GetFileName(path)) && Matches(Path.GetFileName(rest), Path.GetFileName(path)))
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
                .Where(file => !file.EndsWith(".lock", StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
        }

        var stem = Path.GetFileNameWithoutExtension(path) + ".";
        bool Belongs(string file) => IsSidecar(file) && Path.GetFileName(file).StartsWith(stem, StringComparison.OrdinalIgnoreCase);
        return Path.GetExtension(path).ToLowerInvariant() is ".zip" or ".gpkg" or ".geojson" or ".json" or ".csv" or ".xlsx"
            ? [path]
            : [path, .. Directory.EnumerateFiles(Path.GetDirectoryName(path)!).Where(file => file != path && Belongs(file))
                .Order(StringComparer.Ordinal)];
    }

    /// <summary>Whether a name fits a pattern with * and ?, ignoring case.</summary>
    public static bool Matches(string pattern, string name) => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(pattern, name);

    public static bool IsGeodatabase(string folder) => Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*.gdbtable").Any();

    /// <summary>What macOS and Office leave beside real files.</summary>
    public static bool IsLitter(string name) =>
        name is "__MACOSX" || name.StartsWith("._", StringComparison.Ordinal) || name.StartsWith("~$", StringComparison.Ordinal);

    private static bool IsSidecar(string path) => SidecarEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
