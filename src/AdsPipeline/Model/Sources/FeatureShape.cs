using AdsPipeline.Geo;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace AdsPipeline.Model.Sources;

internal static class FeatureShape
{
    /// <summary>A feature's geometry, with what was wrong with it. Open and short rings are closed.</summary>
    public static (Geometry? Shape, string? Problem) Parse(byte[]? wkb)
    {
        if (wkb is null)
        {
            return (null, null);
        }

        return TryRead(wkb, Wkb.Read) is { } shape ? (shape, null)
            : TryRead(wkb, Wkb.ReadLeniently) is { } closed ? (closed, "invalid geometry: an open or short ring")
            : (null, "a geometry that is neither polygon nor point");
    }

    private static Geometry? TryRead(byte[] wkb, Func<byte[], Geometry> read)
    {
        try
        {
            return read(wkb);
        }
        catch (Exception error) when (error is ArgumentException or ParseException or EndOfStreamException)
        {
            return null;
        }
    }
}
