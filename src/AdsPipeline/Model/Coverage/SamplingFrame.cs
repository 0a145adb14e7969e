using AdsPipeline.Engine;
using AdsPipeline.Model.Frame;

namespace AdsPipeline.Model.Coverage;

/// <summary>The transects that can be sampled, in ascending order. A transect's place in these lists is its rank.</summary>
/// <param name="Sizes">Forest area; without forest cover, the strip's own area, or 1.</param>
internal sealed record SamplingFrame(int[] Ids, double[] Sizes)
{
    /// <summary>Null for a plain table without lengths.</summary>
    public double[]? LengthsKm { get; init; }

    /// <summary>The strips as WKB; null for a plain table.</summary>
    public byte[][]? Strips { get; init; }

    public string? CrsWkt { get; init; }

    public static SamplingFrame Of(IEnumerable<Transect> transects, string? crsWkt)
    {
        var frame = transects.Where(transect => transect.InFrame).OrderBy(transect => transect.TransectId).ToArray();
        return new SamplingFrame(
            Array.ConvertAll(frame, strip => strip.TransectId), Array.ConvertAll(frame, strip => strip.ForestHa ?? strip.AreaHa))
        {
            LengthsKm = Array.ConvertAll(frame, strip => strip.LengthKm),
            Strips = Array.ConvertAll(frame, strip => strip.GeomWkb),
            CrsWkt = crsWkt,
        };
    }

    /// <summary>The same for two frames only if their transects are.</summary>
    public string Hash() => ContentHash.OfText(Json.Write((Ids, Strips)));

    /// <summary>Null for a plain table.</summary>
    public StripAxis[]? Axes() => Strips?.Zip(LengthsKm!, (strip, length) => new StripAxis(strip, length)).ToArray();

    /// <summary>Negative for a transect outside the frame.</summary>
    public int RankOf(int transectId) => Array.BinarySearch(Ids, transectId);
}
