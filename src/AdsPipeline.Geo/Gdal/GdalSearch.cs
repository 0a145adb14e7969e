using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace AdsPipeline.Geo.Gdal;

/// <summary>A GDAL that may be on this machine.</summary>
/// <param name="Library">A full path, or a bare name that the system's loader looks for.</param>
/// <param name="ProjData">The folder of its own proj.db, where it does not know that itself.</param>
internal sealed record GdalInstallation(string Library, string? ProjData = null, string? GdalData = null);

/// <summary>Lists where the system, OSGeo4W, QGIS, conda and Homebrew put GDAL, the likeliest first. It loads nothing.</summary>
/// <param name="variable">Reads an environment variable.</param>
/// <param name="root">What absolute folders lie under; tests give one of their own.</param>
internal sealed partial class GdalSearch(OSPlatform system, Func<string, string?> variable, string root)
{
    public const string Override = "ADS_GDAL_LIBRARY";

    private static readonly string[] CondaFolders = ["miniforge3", "mambaforge", "miniconda3", "anaconda3"];

    // Each is under an installation's top folder.
    private static readonly string[] LibraryFolders = ["", "bin", "Library/bin", "lib", "Contents/MacOS/lib", "Contents/Frameworks"];

    // Each is under the folder of the library.
    private static readonly string[] ProjFolders = ["../share/proj", "../../Resources/proj", "../Resources/qgis/proj", "proj9/share"];
    private static readonly string[] DataFolders =
        ["../share/gdal", "../apps/gdal/share/gdal", "../../Resources/gdal", "../Resources/qgis/gdal", "gdal-data"];

    public static GdalSearch Here => new(
        OperatingSystem.IsWindows() ? OSPlatform.Windows : OperatingSystem.IsMacOS() ? OSPlatform.OSX : OSPlatform.Linux,
        Environment.GetEnvironmentVariable,
        Path.GetPathRoot(Environment.SystemDirectory) is { Length: > 0 } drive ? drive : "/");

    /// <summary>The file or folder that the user chose, if any.</summary>
    public string? Chosen => variable(Override)?.Trim().Trim('"') is { Length: > 0 } path ? path : null;

    public string InstallAdvice
    {
        get
        {
            var how = system == OSPlatform.Windows ? "install QGIS or OSGeo4W, or run `conda install -c conda-forge gdal`"
                : system == OSPlatform.OSX ? "run `brew install gdal`, or install QGIS"
                : "run `apt-get install gdal-bin` on Debian or Ubuntu, or `dnf install gdal` on Fedora";
            return $"Install GDAL 3.6 or later: {how}. If it is installed, set {Override} to its library file or its folder.";
        }
    }

    public IEnumerable<GdalInstallation> Candidates()
    {
        if (Chosen is { } chosen)
        {
            return Directory.Exists(chosen) ? Under(chosen) : [At(chosen)];
        }

        // On Windows a library on PATH is taken by its full path, so that its own data is found with it.
        var ofSystem = system == OSPlatform.Windows ? Folders(variable("PATH")?.Split(';') ?? []).SelectMany(In)
            : system == OSPlatform.OSX ? [new("libgdal.dylib")]
            : Enumerable.Range(32, 20).Select(abi => $"libgdal.so.{abi}").Append("libgdal.so").Select(name => new GdalInstallation(name));
        return ofSystem.Concat(Folders(TopFolders()).SelectMany(Under)).Distinct();
    }

    private static IEnumerable<string> Folders(IEnumerable<string?> paths) => paths.OfType<string>().Where(Directory.Exists);

    private static string? Join(string? parent, string child) => string.IsNullOrEmpty(parent) ? null : Path.Combine(parent, child);

    /// <summary>QGIS 3.40 is newer than QGIS 3.8, and gdal310.dll than gdal309.dll.</summary>
    private static IEnumerable<string> NewestFirst(IEnumerable<string> paths) => paths.OrderByDescending(
        path => Digits().Replace(Path.GetFileName(path), number => number.Value.PadLeft(6, '0')), StringComparer.Ordinal);

    private static IEnumerable<string> Named(string? parent, string pattern) =>
        Directory.Exists(parent) ? NewestFirst(Directory.GetDirectories(parent, pattern)) : [];

    private static GdalInstallation At(string library)
    {
        if (!File.Exists(library))
        {
            return new(library);
        }

        library = Path.GetFullPath(library);
        IEnumerable<string> Beside(string[] folders) => folders.Select(folder => Path.GetFullPath(folder, Path.GetDirectoryName(library)!));
        return new(
            library,
            Beside(ProjFolders).FirstOrDefault(folder => File.Exists(Path.Combine(folder, "proj.db"))),
            Beside(DataFolders).FirstOrDefault(Directory.Exists));
    }

    private static IEnumerable<GdalInstallation> In(string folder)
    {
        var files = Directory.EnumerateFiles(folder, "*gdal*", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive });
        return NewestFirst(files.Where(file => LibraryName().IsMatch(Path.GetFileName(file)))).Select(At);
    }

    private static IEnumerable<GdalInstallation> Under(string top) =>
        Folders(LibraryFolders.Select(folder => Path.Combine(top, folder))).SelectMany(In);

    private IEnumerable<string?> TopFolders()
    {
        var home = variable(system == OSPlatform.Windows ? "USERPROFILE" : "HOME");
        IEnumerable<string?> installed =
            system == OSPlatform.Windows ?
            [
                variable("OSGEO4W_ROOT"), Join(root, "OSGeo4W"), Join(root, "OSGeo4W64"),
                Join(variable("LOCALAPPDATA"), "Programs/OSGeo4W"), .. Named(variable("ProgramFiles"), "QGIS*"),
            ]
            : system == OSPlatform.OSX ?
            [
                variable("HOMEBREW_PREFIX"), Join(root, "opt/homebrew"), Join(root, "usr/local"), Join(root, "opt/local"),
                .. Named(Join(root, "Applications"), "QGIS*.app"),
            ]
            : [variable("HOMEBREW_PREFIX"), Join(root, "home/linuxbrew/.linuxbrew")];
        return [variable("CONDA_PREFIX"), .. installed, .. CondaFolders.Select(folder => Join(home, folder))];
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^(gdal[0-9]*\.dll|libgdal(\.[0-9]+)*\.dylib|libgdal\.so(\.[0-9]+)*)$", RegexOptions.IgnoreCase)]
    private static partial Regex LibraryName();
}
