using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

/// <summary>GDAL's C API: errors, options and datasets. Strings that GDAL owns come back as pointers.</summary>
internal static unsafe partial class Native
{
    public const string Library = "gdal";
    public const int Failure = 3;
    public const uint OpenRaster = 0x02, OpenVector = 0x04, OpenVerbose = 0x40;

    static Native() => GdalRuntime.Locate();

    [LibraryImport(Library)]
    public static partial void GDALAllRegister();

    [LibraryImport(Library)]
    public static partial int GDALGetDriverCount();

    [LibraryImport(Library)]
    public static partial nint GDALGetDriver(int index);

    [LibraryImport(Library)]
    public static partial nint GDALGetDriverShortName(nint driver);

    [LibraryImport(Library)]
    public static partial void GDALDeregisterDriver(nint driver);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALVersionInfo(string request);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void CPLSetConfigOption(string key, string? value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int CPLCopyFile(string target, string source);

    [LibraryImport(Library)]
    public static partial nint CPLSetErrorHandler(nint handler);

    [LibraryImport(Library)]
    public static partial void CPLPushErrorHandler(delegate* unmanaged<int, int, nint, void> handler);

    [LibraryImport(Library)]
    public static partial void CPLPopErrorHandler();

    [LibraryImport(Library)]
    public static partial nint GDALGetDatasetDriver(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial void CPLHTTPSetFetchCallback(
        delegate* unmanaged<nint, nint, nint, nint, nint, nint, nint, nint> fetch, nint data);

    [LibraryImport(Library)]
    public static partial void CPLErrorReset();

    [LibraryImport(Library)]
    public static partial int CPLGetLastErrorType();

    [LibraryImport(Library)]
    public static partial nint CPLGetLastErrorMsg();

    [LibraryImport(Library)]
    public static partial nint VSICalloc(nuint count, nuint size);

    [LibraryImport(Library)]
    public static partial void VSIFree(nint memory);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial DatasetHandle GDALOpenEx(string path, uint flags, string?[] drivers, string?[]? options, string?[]? siblings);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALGetDriverByName(string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial DatasetHandle GDALCreate(nint driver, string path, int columns, int rows, int bands, int type, string?[] options);

    [LibraryImport(Library)]
    public static partial void GDALClose(nint dataset);
}
