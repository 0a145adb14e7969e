using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

/// <summary>What a band says of its own values.</summary>
internal static partial class Native
{
    public const int AlphaBand = 6;

    [LibraryImport(Library)]
    public static partial double GDALGetRasterScale(nint band, out int isSet);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterOffset(nint band, out int isSet);

    [LibraryImport(Library)]
    public static partial nint GDALGetRasterUnitType(nint band);

    [LibraryImport(Library)]
    public static partial nint GDALGetDescription(nint band);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterColorInterpretation(nint band);
}
