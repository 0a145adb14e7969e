namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// Geometry as well-known binary without heights, measures or curves. Null where it cannot be read.
/// </summary>
internal static unsafe class FlatGeometry
{
    // A circle's area then comes out short by 3 parts in a million.
    private const double ArcStepDegrees = 0.25;

    public static byte[]? OfWkb(byte[] wkb)
    {
        // Little-endian points, lines and polygons in two dimensions, single or multiple, are flat already.
        if (wkb is [1, >= 1 and <= 6, 0, 0, 0, ..])
        {
            return wkb;
        }

        GdalRuntime.Start();
        return Native.OGR_G_CreateFromWkb(wkb, 0, out var geometry, wkb.Length) == 0 ? Take(geometry) : null;
    }

    /// <summary>Null also where text follows the geometry, which would be lost.</summary>
    public static byte[]? OfWkt(string wkt)
    {
        GdalRuntime.Start();
        fixed (byte* start = System.Text.Encoding.UTF8.GetBytes(wkt.Trim() + '\0'))
        {
            var rest = start;
            var wkb = Native.OGR_G_CreateFromWkt(&rest, 0, out var geometry) == 0 ? Take(geometry) : null;
            return *rest == 0 ? wkb : null;
        }
    }

    internal static byte[]? Of(nint geometry)
    {
        if (geometry == 0)
        {
            return null;
        }

        Native.OGR_G_FlattenTo2D(geometry);
        if (Native.OGR_G_HasCurveGeometry(geometry, 0) == 0)
        {
            return Export(geometry);
        }

        var linear = Native.OGR_G_GetLinearGeometry(geometry, ArcStepDegrees, 0);
        var wkb = linear == 0 ? null : Export(linear);
        Native.OGR_G_DestroyGeometry(linear);
        return wkb;
    }

    private static byte[]? Export(nint geometry)
    {
        var wkb = new byte[Native.OGR_G_WkbSize(geometry)];
        return Native.OGR_G_ExportToWkb(geometry, Native.LittleEndian, wkb) == 0 ? wkb : null;
    }

    private static byte[]? Take(nint owned)
    {
        var wkb = Of(owned);
        Native.OGR_G_DestroyGeometry(owned);
        return wkb;
    }
}
