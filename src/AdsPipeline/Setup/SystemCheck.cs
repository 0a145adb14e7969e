using System.Runtime.InteropServices;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Setup;

internal enum Health
{
    Ok,

    /// <summary>Some inputs or settings will not work.</summary>
    Limited,

    /// <summary>No run will work.</summary>
    Missing,
}

internal sealed record Finding(string Check, Health Status, string Found, string? Remedy = null);

/// <summary>Tries each thing that a run needs from the machine. No check throws, so that one fault does not hide the next.</summary>
/// <param name="output">The results folder, which need not exist.</param>
internal sealed class SystemCheck(string output)
{
    // What a state of 20 years and 400,000 polygons takes; see docs/performance.md.
    private const long StateMemoryBytes = 2_000_000_000;
    private const long StateDiskBytes = 4_000_000_000;

    private static readonly string[] NeededDrivers = ["GTiff", "COG", "MEM", "GPKG"];

    private static readonly (string Driver, string Use)[] OtherDrivers =
    [
        ("ESRI Shapefile", "shapefiles"),
        ("OpenFileGDB", "geodatabases"),
        ("GeoJSON", "GeoJSON and services"),
        ("ESRIJSON", "ArcGIS replies"),
        ("HFA", "Erdas Imagine rasters"),
        ("AAIGrid", "ASCII grids"),
        ("PNG", "PNG photographs"),
        ("JPEG", "JPEG photographs"),
        ("KML", "a plan's KML"),
        ("GPX", "a plan's GPX"),
        ("netCDF", "NetCDF cubes"),
        ("Zarr", "Zarr cubes"),
    ];

    public List<Finding> Run()
    {
        var gdal = Try("GDAL", GdalSearch.Here.InstallAdvice, Gdal);
        Finding[] withGdal = gdal.Status == Health.Ok
            ? [Drivers(), Try("PROJ data", ProjAdvice(), Proj)]
            : [NeedsGdal("GDAL drivers"), NeedsGdal("PROJ data")];
        return
        [
            new("adspipe", Health.Ok, $"{Publisher.Version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}"),
            gdal,
            .. withGdal,
            Try("DuckDB", DuckDbAdvice(), DuckDb),
            Try("Disk", "Name a folder where you may write, with --output or `output`.", Disk),
            Memory(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes),
        ];
    }

    public static Finding Memory(long bytes)
    {
        var found = $"{Gigabytes(bytes)} and {Environment.ProcessorCount} cores";
        return bytes >= StateMemoryBytes
            ? new("Memory", Health.Ok, found)
            : new("Memory", Health.Limited, found, "A state's surveys need about 2 GB. Use --threads 1, or a larger density.cell_m.");
    }

    private static Finding Try(string check, string remedy, Func<string, Finding> probe)
    {
        try
        {
            return probe(check);
        }
        catch (Exception error)
        {
            // A missing native library arrives wrapped in the failure of whatever first used it.
            var cause = error.GetBaseException().Message.Split('\n')[0].Replace(remedy, "", StringComparison.Ordinal);
            return new(check, Health.Missing, cause.Trim(), remedy);
        }
    }

    private static Finding NeedsGdal(string check) => new(check, Health.Missing, "not checked without GDAL");

    private static Finding Gdal(string check) => new(check, Health.Ok, $"{GdalRuntime.Version}, from {GdalRuntime.Installation.Library}");

    private static Finding Drivers()
    {
        const string Check = "GDAL drivers";
        const string Remedy = "Install a full build of GDAL. With conda, add the packages libgdal-netcdf and libgdal-kml.";
        var needed = NeededDrivers.Where(driver => !GdalRuntime.HasDriver(driver)).ToList();
        var others = OtherDrivers.Where(entry => !GdalRuntime.HasDriver(entry.Driver)).Select(entry => $"{entry.Driver} ({entry.Use})");
        List<string> absent = [.. needed, .. others];
        return absent.Count == 0
            ? new(Check, Health.Ok, string.Join(", ", NeededDrivers.Concat(OtherDrivers.Select(entry => entry.Driver))))
            : new(Check, needed.Count > 0 ? Health.Missing : Health.Limited, $"lacks {string.Join(", ", absent)}", Remedy);
    }

    /// <summary>A zone's central meridian has the easting 500,000 by definition.</summary>
    private static Finding Proj(string check)
    {
        var (easting, _) = Reprojection.Between(Crs.Parse("EPSG:4269"), Crs.Parse("EPSG:26913")).Apply(-105, 40);
        return Math.Abs(easting - 500_000) < 0.01
            ? new(check, Health.Ok, $"{GdalRuntime.Installation.ProjData ?? "proj.db"} knows EPSG codes, and a test point projects right")
            : new(check, Health.Missing, $"105 W projects to easting {easting:N0} in UTM zone 13, not to 500,000", ProjAdvice());
    }

    private static string ProjAdvice()
    {
        string[] variables = ["PROJ_DATA", "PROJ_LIB"];
        return variables.FirstOrDefault(name => Environment.GetEnvironmentVariable(name) is { Length: > 0 }) is { } given
            ? $"{given} names {Environment.GetEnvironmentVariable(given)}. Unset it, or name the folder of this GDAL's own proj.db."
            : $"Install PROJ's data{(OperatingSystem.IsLinux() ? " (`apt-get install proj-data`)" : "")}, "
                + "or set PROJ_DATA to the folder of this GDAL's proj.db.";
    }

    private static Finding DuckDb(string check)
    {
        using var database = Database.InMemory();
        return new(check, Health.Ok, $"{database.Scalar("SELECT version()")}, which comes with adspipe");
    }

    private static string DuckDbAdvice() => OperatingSystem.IsWindows()
        ? "Install Microsoft's Visual C++ Redistributable, then install adspipe again."
        : "Install adspipe again. DuckDB needs a 64-bit system, and on Linux glibc rather than musl.";

    private static string Gigabytes(long bytes) => $"{bytes / 1e9:0.0} GB";

    private Finding Disk(string check)
    {
        var folder = output;
        while (!Path.Exists(folder))
        {
            folder = Path.GetDirectoryName(folder) ?? throw new IOException($"{output} is on no drive of this machine.");
        }

        if (!Directory.Exists(folder))
        {
            throw new IOException($"{folder} is a file.");
        }

        File.Create(Path.Combine(folder, $".adspipe-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        if (folder.StartsWith(@"\\", StringComparison.Ordinal))
        {
            return new(check, Health.Limited, $"{output} is on a network share", "Keep the results on a local disk: locks may not hold here.");
        }

        var free = new DriveInfo(folder).AvailableFreeSpace;
        var found = $"{Gigabytes(free)} free for {output}";
        return free >= StateDiskBytes
            ? new(check, Health.Ok, found)
            : new(check, Health.Limited, found, "A state's results need about 4 GB. Free some space, as with `adspipe prune`.");
    }
}
