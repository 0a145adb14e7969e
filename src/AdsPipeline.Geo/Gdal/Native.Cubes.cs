using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

/// <summary>GDAL's API for arrays of many dimensions. Here most functions give 1 for success.</summary>
internal static unsafe partial class Native
{
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial DatasetHandle GDALCreateMultiDimensional(
        nint driver, string path, string?[]? groupOptions, string?[] options);

    [LibraryImport(Library)]
    public static partial nint GDALDatasetGetRootGroup(DatasetHandle dataset);

    [LibraryImport(Library)]
    public static partial void GDALGroupRelease(nint group);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALGroupCreateDimension(
        nint group, string name, string? type, string? direction, ulong size, string?[]? options);

    [LibraryImport(Library)]
    public static partial void GDALDimensionRelease(nint dimension);

    [LibraryImport(Library)]
    public static partial nint GDALExtendedDataTypeCreate(int type);

    [LibraryImport(Library)]
    public static partial nint GDALExtendedDataTypeCreateString(nuint longest);

    [LibraryImport(Library)]
    public static partial void GDALExtendedDataTypeRelease(nint type);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALGroupCreateMDArray(
        nint group, string name, nuint dimensionCount, nint[] dimensions, nint type, string?[] options);

    [LibraryImport(Library)]
    public static partial void GDALMDArrayRelease(nint array);

    [LibraryImport(Library)]
    public static partial int GDALMDArraySetNoDataValueAsDouble(nint array, double value);

    [LibraryImport(Library)]
    public static partial int GDALMDArraySetSpatialRef(nint array, CrsHandle crs);

    [LibraryImport(Library)]
    public static partial int GDALMDArrayWrite(
        nint array, ulong[] start, nuint[] count, nint step, nint stride,
        nint type, void* values, nint allocation, nuint allocatedBytes);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALGroupCreateAttribute(
        nint group, string name, nuint dimensionCount, ulong[] sizes, nint type, string?[]? options);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GDALMDArrayCreateAttribute(
        nint array, string name, nuint dimensionCount, ulong[] sizes, nint type, string?[]? options);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GDALAttributeWriteString(nint attribute, string value);

    [LibraryImport(Library)]
    public static partial int GDALAttributeWriteDoubleArray(nint attribute, double[] values, nuint count);

    [LibraryImport(Library)]
    public static partial void GDALAttributeRelease(nint attribute);
}
