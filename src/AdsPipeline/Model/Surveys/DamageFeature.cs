using System.Buffers.Binary;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surveys;

/// <summary>One mapped polygon or point, with all that was observed on it. Thread-safe; do not change its geometry.</summary>
internal sealed class DamageFeature(DamageObservation[] observations)
{
    public static IComparer<byte[]> ByteOrder { get; } = Comparer<byte[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>Once loaded they have neither source nor feature_id; see <see cref="FeatureIndex"/>.</summary>
    public IReadOnlyList<DamageObservation> Observations => observations;

    public FeatureKind Kind => observations[0].Kind;

    /// <summary>Null for a point without an area.</summary>
    public double? AreaHa => observations[0].AreaHa;

    /// <summary>A valid polygon or multipolygon, or a point, in the project's CRS.</summary>
    public Geometry Geometry => field ??= Wkb.Read(observations[0].GeomWkb);

    /// <summary>What counts in the overlay: the polygon, or a disc of a point's area; null for a point without one.</summary>
    public Geometry? Footprint => field ??=
        Kind == FeatureKind.Area ? Geometry
        : AreaHa is { } hectares ? GeometryRepair.Disc(Geometry.Coordinate, hectares * Units.SquareMetresPerHectare)
        : null;

    /// <summary>Around its footprint, or its point. A shape of one ring is not parsed for it.</summary>
    public Envelope Box => Wkb.BoxOfOneRing(observations[0].GeomWkb) ?? (Footprint ?? Geometry).EnvelopeInternal;

    /// <summary>Features in an order that depends only on their content, so that reordering a file changes no result.</summary>
    public static List<DamageFeature> Group(List<DamageObservation> rows)
    {
        var features = new List<DamageFeature>(rows.Count);
        var sorted = ByShape(rows);
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && sorted[end].GeomWkb.AsSpan().SequenceEqual(sorted[start].GeomWkb))
            {
                end++;
            }

            if (end == start + 1)
            {
                features.Add(new([sorted[start]]));
            }
            else
            {
                features.AddRange(sorted[start..end].OrderBy(Attributes, StringComparer.Ordinal)
                    .GroupBy(row => (row.Source, row.FeatureId)).Select(same => new DamageFeature([.. same])));
            }
        }

        return features;
    }

    /// <summary>In <see cref="ByteOrder"/>. Their first bytes, held side by side, decide nearly every comparison.</summary>
    private static DamageObservation[] ByShape(List<DamageObservation> rows)
    {
        static UInt128 Opening(DamageObservation row) =>
            BinaryPrimitives.TryReadUInt128BigEndian(row.GeomWkb, out var opening) ? opening : 0;

        UInt128[] openings = [.. rows.Select(Opening)];
        int[] order = [.. Enumerable.Range(0, rows.Count)];
        order.AsSpan().Sort((a, b) =>
            openings[a] != openings[b] ? openings[a].CompareTo(openings[b])
            : ByteOrder.Compare(rows[a].GeomWkb, rows[b].GeomWkb) is not 0 and var sign ? sign
            : a - b);
        return Array.ConvertAll(order, index => rows[index]);
    }

    private static string Attributes(DamageObservation row) =>
        $"{row.DcaCode}|{row.HostCode}|{row.DamageTypeCode}|{row.ForestTypeCode}|"
        + $"{row.Trees}|{row.PercentAffected}|{row.Severity}|{row.AreaHa}|{row.HostGroupCode}|{row.RatingMethod};";

    public static bool Matches(Agent agent, DamageObservation row) => agent.Rule.Matches(
        new ObservedCodes(
            row.DcaCode, row.HostCode, row.DamageTypeCode, row.HostGroupCode, row.ForestTypeCode,
            row.PercentAffected));

    public bool Has(Agent agent)
    {
        // Asked of every feature for every agent in several stages, so it must not allocate.
        foreach (var row in observations)
        {
            if (Matches(agent, row))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The sum over the agent's observations; null if none of them has a count.</summary>
    public double? Trees(Agent agent)
    {
        double? total = null;
        foreach (var row in observations)
        {
            total = row.Trees is { } trees && Matches(agent, row) ? (total ?? 0) + trees : total;
        }

        return total;
    }

    /// <summary>The highest of the agent's observations; null if none of them is rated.</summary>
    public double? PercentAffected(Agent agent) => MostSevere(agent)?.PercentAffected;

    /// <summary>The method that gave <see cref="PercentAffected"/>.</summary>
    public string? RatingMethod(Agent agent) => MostSevere(agent)?.RatingMethod;

    private DamageObservation? MostSevere(Agent agent)
    {
        DamageObservation? worst = null;
        foreach (var row in observations)
        {
            if (row.PercentAffected > (worst?.PercentAffected ?? -1) && Matches(agent, row))
            {
                worst = row;
            }
        }

        return worst;
    }
}
