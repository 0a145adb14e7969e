using AdsPipeline.Configuration;
using AdsPipeline.Geo;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Ingest;

/// <summary>One mapped polygon or point, with all that was observed on it. Thread-safe; do not change its geometry.</summary>
internal sealed class DamageFeature(IReadOnlyList<DamageObservation> observations)
{
    public static IComparer<byte[]> ByteOrder { get; } = Comparer<byte[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>Their source and feature_id are not part of the year's hash, so keep them out of a unit's results.</summary>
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

    /// <summary>Features in an order that depends only on their content, so that reordering a file changes no result.</summary>
    public static List<DamageFeature> Group(List<DamageObservation> rows)
    {
        var features = new List<DamageFeature>(rows.Count);
        var sorted = rows.OrderBy(row => row.GeomWkb, ByteOrder).ToArray();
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

    public static string Attributes(DamageObservation row) =>
        $"{row.DcaCode}|{row.HostCode}|{row.DamageTypeCode}|{row.ForestTypeCode}|"
        + $"{row.Trees}|{row.PercentAffected}|{row.Severity}|{row.AreaHa};";

    public static bool Matches(Agent agent, DamageObservation row) => agent.Rule.Matches(row.DcaCode, row.HostCode, row.DamageTypeCode);

    public bool Has(Agent agent) => observations.Any(row => Matches(agent, row));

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
}
