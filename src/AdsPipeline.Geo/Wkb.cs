using NetTopologySuite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace AdsPipeline.Geo;

/// <summary>Well-known binary, in two dimensions. Geometries read here use OverlayNG rather than the library's older default.</summary>
internal static class Wkb
{
    private static readonly NtsGeometryServices Services = new(GeometryOverlay.NG);

    public static GeometryFactory Factory { get; } = Services.CreateGeometryFactory();

    public static Geometry Read(byte[] wkb) => new WKBReader(Services) { IsStrict = true }.Read(wkb);

    /// <summary>Closes open rings and pads short ones, which <see cref="Read"/> refuses.</summary>
    public static Geometry ReadLeniently(byte[] wkb) => new WKBReader(Services) { IsStrict = false }.Read(wkb);

    public static byte[] Write(Geometry geometry) => new WKBWriter().Write(geometry);
}
