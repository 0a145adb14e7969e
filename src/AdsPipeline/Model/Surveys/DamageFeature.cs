using System.Runtime.InteropServices;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surveys;

/// <summary>One mapped polygon or point, with all that was observed on it. Thread-safe; do not change its geometry.</summary>
internal sealed class DamageFeature(DamageObservation[] observations)
{
    public static IComparer<byte[]> ByteOrder { get; } = Comparer<byte[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>Once loaded they have neither source nor feature_id; see <see cref="Save"/>.</summary>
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

    /// <summary>Leaves out file names and identifiers, so that a year which is the same in a new edition gives the same file.</summary>
    public static void Save(List<DamageFeature> features, string path)
    {
        using var file = new ObservationFile(path);
        foreach (var (index, row) in features.SelectMany(feature => feature.Observations.Index()))
        {
            file.Add(row with { Source = "", FeatureId = "", GeomWkb = index == 0 ? row.GeomWkb : [] });
        }
    }

    /// <summary>A row without geometry is a further observation on the feature before it.</summary>
    public static List<DamageFeature> Load(string path)
    {
        var rows = CollectionsMarshal.AsSpan(ObservationFile.Read(path));
        var features = new List<DamageFeature>(rows.Length);
        for (int start = 0, end = 1; start < rows.Length; end++)
        {
            if (end == rows.Length || rows[end].GeomWkb.Length > 0)
            {
                features.Add(new(rows[start..end].ToArray()));
                start = end;
            }
        }

        return features;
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
