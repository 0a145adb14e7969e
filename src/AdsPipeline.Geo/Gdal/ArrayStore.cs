namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// A new NetCDF file or Zarr folder of named arrays. It is whole only after <see cref="Complete"/>,
/// and belongs to one thread.
/// </summary>
internal sealed class ArrayStore : IDisposable
{
    private readonly string path;
    private readonly DatasetHandle dataset;
    private readonly nint root;

    // GDAL finishes a file only when every handle into it is released.
    private readonly Stack<Action> releases = new();

    public ArrayStore(string path, string driver, string?[] options)
    {
        this.path = path;
        dataset = Native.GDALCreateMultiDimensional(
            GdalRuntime.WritingDriver(driver), Path.GetFullPath(path), null, options);
        Check(!dataset.IsInvalid);
        root = Own(Native.GDALDatasetGetRootGroup(dataset), Native.GDALGroupRelease);
    }

    public nint AddDimension(string name, int size) =>
        Own(Native.GDALGroupCreateDimension(root, name, null, null, (ulong)size, null), Native.GDALDimensionRelease);

    public nint AddArray<T>(string name, nint[] dimensions, params string[] options)
        where T : unmanaged
    {
        var array = Native.GDALGroupCreateMDArray(
            root, name, (nuint)dimensions.Length, dimensions, TypeOf<T>(), [.. options, null]);
        return Own(array, Native.GDALMDArrayRelease);
    }

    public void SetNoData(nint array, double value) => Check(Native.GDALMDArraySetNoDataValueAsDouble(array, value) != 0);

    public void SetCrs(nint array, Crs crs)
    {
        using var handle = crs.Open();
        Check(Native.GDALMDArraySetSpatialRef(array, handle) != 0);
    }

    /// <param name="array">Null for the file itself.</param>
    public void Describe(nint? array, string name, string text)
    {
        var type = Own(Native.GDALExtendedDataTypeCreateString(0), Native.GDALExtendedDataTypeRelease);
        Check(Native.GDALAttributeWriteString(AddAttribute(array, name, [], type), text) != 0);
    }

    public void Describe(nint array, string name, double[] numbers)
    {
        var attribute = AddAttribute(array, name, numbers.Length == 1 ? [] : [(ulong)numbers.Length], TypeOf<double>());
        Check(Native.GDALAttributeWriteDoubleArray(attribute, numbers, (nuint)numbers.Length) != 0);
    }

    public unsafe void Write<T>(nint array, int[] start, int[] count, T[] values)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, count.Aggregate(1, (all, one) => all * one));
        fixed (T* buffer = values)
        {
            var written = Native.GDALMDArrayWrite(
                array, Array.ConvertAll(start, index => (ulong)index), Array.ConvertAll(count, size => (nuint)size),
                0, 0, TypeOf<T>(), buffer, 0, 0);
            Check(written != 0);
        }
    }

    public void Complete()
    {
        Native.CPLErrorReset();
        Dispose();
        Check(GdalRuntime.LastFailure() is null);
    }

    public void Dispose()
    {
        while (releases.TryPop(out var release))
        {
            release();
        }

        dataset.Dispose();
    }

    private nint AddAttribute(nint? array, string name, ulong[] sizes, nint type)
    {
        var attribute = array is { } owner
            ? Native.GDALMDArrayCreateAttribute(owner, name, (nuint)sizes.Length, sizes, type, null)
            : Native.GDALGroupCreateAttribute(root, name, (nuint)sizes.Length, sizes, type, null);
        return Own(attribute, Native.GDALAttributeRelease);
    }

    private nint TypeOf<T>()
        where T : unmanaged =>
        Own(Native.GDALExtendedDataTypeCreate((int)CellTypes.Of<T>()), Native.GDALExtendedDataTypeRelease);

    private nint Own(nint handle, Action<nint> release)
    {
        Check(handle != 0);
        releases.Push(() => release(handle));
        return handle;
    }

    private void Check(bool succeeded)
    {
        if (!succeeded)
        {
            throw GdalRuntime.WriteError(path);
        }
    }
}
