using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

internal static unsafe partial class Native
{
    [LibraryImport(Library)]
    public static partial void OSRSetPROJEnableNetwork(int enabled);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial CrsHandle OSRNewSpatialReference(string? wkt);

    [LibraryImport(Library)]
    public static partial void OSRRelease(nint crs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OSRSetFromUserInput(CrsHandle crs, string definition);

    [LibraryImport(Library)]
    public static partial void OSRSetAxisMappingStrategy(CrsHandle crs, int strategy);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OSRExportToWktEx(nint crs, out nint wkt, string?[] options);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OSRExportToPROJJSON(CrsHandle crs, out nint json, string?[] options);

    [LibraryImport(Library)]
    public static partial nint OSRGetName(CrsHandle crs);

    [LibraryImport(Library)]
    public static partial nint OSRGetAuthorityName(CrsHandle crs, nint node);

    [LibraryImport(Library)]
    public static partial nint OSRGetAuthorityCode(CrsHandle crs, nint node);

    [LibraryImport(Library)]
    public static partial int OSRIsProjected(CrsHandle crs);

    [LibraryImport(Library)]
    public static partial int OSRIsGeographic(CrsHandle crs);

    [LibraryImport(Library)]
    public static partial int OSRIsSame(CrsHandle first, CrsHandle second);

    [LibraryImport(Library)]
    public static partial double OSRGetLinearUnits(CrsHandle crs, nint name);

    [LibraryImport(Library)]
    public static partial TransformHandle OCTNewCoordinateTransformation(CrsHandle source, CrsHandle target);

    [LibraryImport(Library)]
    public static partial int OSRIsSameGeogCS(CrsHandle first, CrsHandle second);

    [LibraryImport(Library)]
    public static partial nint OCTNewCoordinateTransformationOptions();

    [LibraryImport(Library)]
    public static partial int OCTCoordinateTransformationOptionsSetBallparkAllowed(nint options, int isAllowed);

    [LibraryImport(Library)]
    public static partial void OCTDestroyCoordinateTransformationOptions(nint options);

    [LibraryImport(Library)]
    public static partial TransformHandle OCTNewCoordinateTransformationEx(
        CrsHandle source, CrsHandle target, nint options);

    [LibraryImport(Library)]
    public static partial void OCTDestroyCoordinateTransformation(nint transform);

    [LibraryImport(Library)]
    public static partial int OCTTransformEx(TransformHandle transform, int count, double* x, double* y, double* z, int* succeeded);
}
