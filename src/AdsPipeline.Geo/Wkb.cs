using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetTopologySuite;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Implementation;
using NetTopologySuite.IO;

namespace AdsPipeline.Geo;

/// <summary>
/// Well-known binary, in two dimensions. Geometries read here use OverlayNG rather than the library's older default.
/// Nearly every feature is one closed ring, which is copied directly; the library reads and writes all else.
/// </summary>
internal static class Wkb
{
    private const int RingHeaderBytes = 13;

    private static readonly NtsGeometryServices Services = new(GeometryOverlay.NG);

    public static GeometryFactory Factory { get; } = Services.CreateGeometryFactory();

    // Little-endian, a polygon, one ring. The count of vertices follows.
    private static ReadOnlySpan<byte> OneRing => [1, 3, 0, 0, 0, 1, 0, 0, 0];

    public static Geometry Read(byte[] wkb) => ReadOneRing(wkb) ?? new WKBReader(Services) { IsStrict = true }.Read(wkb);

    /// <summary>Closes open rings and pads short ones, which <see cref="Read"/> refuses.</summary>
    public static Geometry ReadLeniently(byte[] wkb) => new WKBReader(Services) { IsStrict = false }.Read(wkb);

    public static byte[] Write(Geometry geometry)
    {
        if (geometry is not Polygon { IsEmpty: false, NumInteriorRings: 0 } polygon || !BitConverter.IsLittleEndian)
        {
            return new WKBWriter().Write(geometry);
        }

        var ring = polygon.Shell.Coordinates;
        var wkb = new byte[RingHeaderBytes + (ring.Length * 2 * sizeof(double))];
        OneRing.CopyTo(wkb);
        BitConverter.TryWriteBytes(wkb.AsSpan(OneRing.Length), ring.Length);
        var ordinates = MemoryMarshal.Cast<byte, double>(wkb.AsSpan(RingHeaderBytes));
        for (var i = 0; i < ring.Length; i++)
        {
            (ordinates[2 * i], ordinates[(2 * i) + 1]) = (ring[i].X, ring[i].Y);
        }

        return wkb;
    }

    /// <summary>The x and y of each vertex in turn, if the shape is one closed ring; otherwise empty.</summary>
    public static ReadOnlySpan<double> OrdinatesOfOneRing(ReadOnlySpan<byte> wkb)
    {
        if (wkb.Length < RingHeaderBytes || !wkb.StartsWith(OneRing) || !BitConverter.IsLittleEndian)
        {
            return [];
        }

        var ordinates = MemoryMarshal.Cast<byte, double>(wkb[RingHeaderBytes..]);
        var count = BitConverter.ToInt32(wkb[OneRing.Length..]);
        var isRing = count >= 4 && ordinates.Length == 2L * count && ordinates[0] == ordinates[^2] && ordinates[1] == ordinates[^1];
        return isRing ? ordinates : [];
    }

    /// <summary>The box around a shape that is one closed ring, found without parsing it; null for any other.</summary>
    public static Envelope? BoxOfOneRing(ReadOnlySpan<byte> wkb)
    {
        var vertices = MemoryMarshal.Cast<double, Vector128<double>>(OrdinatesOfOneRing(wkb));
        if (vertices.IsEmpty)
        {
            return null;
        }

        var least = vertices[0];
        var greatest = least;
        foreach (var vertex in vertices)
        {
            least = Vector128.MinNative(least, vertex);
            greatest = Vector128.MaxNative(greatest, vertex);
        }

        return new(least[0], greatest[0], least[1], greatest[1]);
    }

    private static Polygon? ReadOneRing(ReadOnlySpan<byte> wkb)
    {
        var ordinates = OrdinatesOfOneRing(wkb);
        if (ordinates.IsEmpty)
        {
            return null;
        }

        var count = ordinates.Length / 2;
        var ring = new Coordinate[count];
        for (var i = 0; i < count; i++)
        {
            ring[i] = new Coordinate(ordinates[2 * i], ordinates[(2 * i) + 1]);
        }

        return new Polygon(new LinearRing(new CoordinateArraySequence(ring, 2, 0), Factory), [], Factory);
    }
}
