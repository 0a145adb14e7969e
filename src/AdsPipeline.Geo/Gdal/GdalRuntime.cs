using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

/// <summary>Finds the system's GDAL and starts it, once, silent and cut off from the network.</summary>
internal static unsafe class GdalRuntime
{
    /// <summary>The formats that are read.</summary>
    public static readonly string[] RasterDrivers = ["GTiff", "HFA", "AAIGrid", "PNG", "JPEG"],
        VectorDrivers = ["ESRI Shapefile", "OpenFileGDB", "GPKG", "GeoJSON", "ESRIJSON"];

    private static readonly Dictionary<string, nint> Deregistered = [];
    private static readonly Lazy<GdalLibrary> Library = new(() => GdalLibrary.Load(GdalSearch.Here));
    private static readonly Lazy<string> Release = new(Configure);

    public static string Version => Release.Value;

    public static GdalInstallation Installation => Library.Value.Installation;

    /// <summary>Whether this GDAL was built with the driver, for reading or for writing.</summary>
    public static bool HasDriver(string name)
    {
        Start();
        return Deregistered.ContainsKey(name) || Native.GDALGetDriverByName(name) != 0;
    }

    /// <summary>Call before any other native call. Also clears the thread's last error.</summary>
    public static void Start()
    {
        _ = Release.Value;
        Native.CPLErrorReset();
    }

    /// <summary>A driver for writing only: no open call can reach it.</summary>
    public static nint WritingDriver(string name)
    {
        Start();
        return Deregistered.TryGetValue(name, out var driver)
            ? driver
            : throw new InputException($"This GDAL was built without its {name} driver. {GdalSearch.Here.InstallAdvice}");
    }

    public static void Locate() =>
        NativeLibrary.SetDllImportResolver(
            typeof(GdalRuntime).Assembly, (name, _, _) => name == Native.Library ? Library.Value.Handle : 0);

    /// <summary>The calling thread's last error, if it was a failure.</summary>
    public static string? LastFailure() =>
        Native.CPLGetLastErrorType() >= Native.Failure ? GdalText.Decode(Native.CPLGetLastErrorMsg()).Trim() : null;

    public static InputException ReadError(string name, string remedy) =>
        new($"{name}: cannot be read: {LastFailure()?.TrimEnd('.') ?? "the format is not recognised"}. {remedy}");

    public static IOException WriteError(string path) => new($"{path}: cannot be written: {LastFailure() ?? "GDAL gave no reason"}");

    private static string Configure()
    {
        var library = Library.Value;
        var release = GdalText.Decode(Native.GDALVersionInfo("RELEASE_NAME"));
        library.UseItsOwnData();
        Native.CPLSetErrorHandler(NativeLibrary.GetExport(library.Handle, "CPLQuietErrorHandler"));
        // The default is 5% of the machine's memory, and rasters here are read once.
        Native.CPLSetConfigOption("GDAL_CACHEMAX", "64");
        Native.CPLSetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "1000");
        // GDAL would otherwise paint the missing rows of a JPEG that was cut short grey, with only a warning.
        Native.CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE");
        // A file's content must not reach other files or addresses: GeoJSON can link to its CRS, SQLite to other tables.
        Native.CPLHTTPSetFetchCallback(&RefuseRequest, 0);
        Native.CPLSetConfigOption("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
        Native.CPLSetConfigOption("SPATIALITE_LOAD", "NO");
        Native.CPLSetConfigOption("OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO");
        Native.CPLSetConfigOption("GDAL_DRIVER_PATH", "disable");
        Native.OSRSetPROJEnableNetwork(0);
        RegisterDrivers();
        return release;
    }

    /// <summary>
    /// Formats such as VRT and GML can point at other files and addresses. Leaving them out of an open call is not enough,
    /// because GDAL opens a raster's sidecars with any driver that it has.
    /// </summary>
    private static void RegisterDrivers()
    {
        string[] needed = [.. RasterDrivers, .. VectorDrivers, "KML", "GPX", "MEM", "Memory"];
        Native.GDALAllRegister();
        foreach (var driver in Enumerable.Range(0, Native.GDALGetDriverCount()).Select(Native.GDALGetDriver).ToList())
        {
            var name = GdalText.Decode(Native.GDALGetDriverShortName(driver));
            if (!needed.Contains(name))
            {
                Deregistered[name] = driver;
                Native.GDALDeregisterDriver(driver);
            }
        }
    }

    /// <summary>Answers with an empty CPLHTTPResult whose status, its first field, is a failure.</summary>
    [UnmanagedCallersOnly]
    private static nint RefuseRequest(nint url, nint options, nint progress, nint progressData, nint write, nint writeData, nint data)
    {
        var result = Native.VSICalloc(1, 256);
        *(int*)result = 1;
        return result;
    }
}
