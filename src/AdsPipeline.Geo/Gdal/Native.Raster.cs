using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

internal static unsafe partial class Native
{
    public const int Read = 0;

    [LibraryImport(Library)]
    public static partial int GDALGetRasterXSize(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterYSize(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterCount(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial nint GDALGetRasterBand(DatasetHandle dataset, int band);

    [LibraryImport(Library)]
    public static partial int GDALGetGeoTransform(DatasetHandle dataset, [Out] double[] transform);

    [LibraryImport(Library)]
    public static partial int GDALSetGeoTransform(DatasetHandle dataset, double[] transform);

    [LibraryImport(Library)]
    public static partial nint GDALGetSpatialRef(DatasetHandle dataset);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GDALSetProjection(DatasetHandle dataset, string wkt);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterDataType(nint band);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterNoDataValue(nint band, out int isSet);

    [LibraryImport(Library)]
    public static partial int GDALSetRasterNoDataValue(nint band, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void GDALSetDescription(nint band, string description);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GDALSetRasterUnitType(nint band, string unit);

    [LibraryImport(Library)]
    public static partial int GDALRasterIO(
        nint band, int direction, int column, int row, int columns, int rows,
        void* buffer, int bufferColumns, int bufferRows, int type, int cellBytes, int rowBytes);

    [LibraryImport(Library)]
    public static partial void GDALGetBlockSize(nint band, out int columns, out int rows);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALGetMetadataItem(nint band, string name, string domain);

    [LibraryImport(Library)]
    public static partial int GDALReadBlock(nint band, int tileColumn, int tileRow, void* values);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALWarpAppOptionsNew(string?[] arguments, nint binaryOptions);

    [LibraryImport(Library)]
    public static partial void GDALWarpAppOptionsFree(nint options);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial DatasetHandle GDALWarp(string path, nint target, int sourceCount, nint[] sources, nint options, nint usageError);

    [LibraryImport(Library)]
    public static partial int GDALRasterizeGeometries(
        DatasetHandle dataset, int bandCount, int[] bands, int geometryCount, nint[] geometries,
        nint transformer, nint transformerArgument, double[] values, nint options, nint progress, nint progressArgument);
}
