using Microsoft.Win32.SafeHandles;

namespace AdsPipeline.Geo.Gdal;

internal sealed class DatasetHandle() : SafeHandleZeroOrMinusOneIsInvalid(true)
{
    protected override bool ReleaseHandle()
    {
        Native.GDALClose(handle);
        return true;
    }
}

internal sealed class CrsHandle() : SafeHandleZeroOrMinusOneIsInvalid(true)
{
    protected override bool ReleaseHandle()
    {
        Native.OSRRelease(handle);
        return true;
    }
}

internal sealed class TransformHandle() : SafeHandleZeroOrMinusOneIsInvalid(true)
{
    protected override bool ReleaseHandle()
    {
        Native.OCTDestroyCoordinateTransformation(handle);
        return true;
    }
}
