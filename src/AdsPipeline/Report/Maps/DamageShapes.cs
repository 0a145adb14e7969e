using System.IO.Compression;
using System.Text;
using AdsPipeline.Engine;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Report.Shapes;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Report.Maps;

/// <summary>A year's features as the page stores them. Web/themes/damage.js reads them.</summary>
/// <param name="Box">Around those that lie near the frame; null without any.</param>
/// <param name="Sightings">The distinct observations, as compressed JSON.</param>
/// <param name="Observations">How many each feature has.</param>
/// <param name="Kinds">Each observation's place among the sightings.</param>
/// <param name="Trees">Each observation's trees, or -1.</param>
/// <param name="LeftOutShare">Of the sum of the features' areas.</param>
internal sealed record StoredDamage(
    PackedShapes Shapes,
    Bounds? Box,
    byte[] Sightings,
    byte[] Areas,
    byte[] Observations,
    byte[] Kinds,
    byte[] Trees,
    int LeftOut,
    double LeftOutShare,
    double LargestLeftOutHa)
{
    public long FactBytes() => Sightings.Length + Areas.Length + Observations.Length + Kinds.Length + Trees.Length;
}

/// <summary>
/// Packs a year's features into a given size. Outlines are simplified first, and only where even
/// triangles would not fit are the smallest features left out.
/// </summary>
internal sealed class DamageShapes(
    IReadOnlyList<DamageFeature> features, IReadOnlyList<Agent> agents, CodeBook codes, Func<Envelope, bool> isFarOutside)
{
    /// <summary>A feature's facts and place, with a few vertices.</summary>
    private const int LeastBytesPerFeature = 14;

    /// <summary>Features are stored along bands of this height, so that each lies near the one before.</summary>
    private const double BandM = 4000;

    public StoredDamage Within(int bytes, int finestM = 1)
    {
        var kept = features;
        List<DamageFeature> leftOut = [];
        if (features.Count > bytes / LeastBytesPerFeature)
        {
            var largestFirst = features.OrderByDescending(AreaOf).ThenByDescending(one => one.Trees(Agent.All)).ToList();
            kept = largestFirst[..(bytes / LeastBytesPerFeature)];
            leftOut = largestFirst[kept.Count..];
        }

        var stored = AlongBands(kept);
        var observations = stored.SelectMany(feature => feature.Observations).ToList();
        var (sightings, kinds) = Classify(observations);
        var leftOutHa = leftOut.Sum(AreaOf);
        var facts = new StoredDamage(
            PackedShapes.Of([], 1),
            BoxOf(stored),
            PackedNumbers.Compress(Encoding.UTF8.GetBytes(sightings), ZLibCompressionStrategy.Default),
            PackedNumbers.OfHectares(stored.Select(AreaOf)),
            PackedNumbers.Of(stored.Select(feature => (long)feature.Observations.Count)),
            kinds,
            PackedNumbers.Of(observations.Select(row => (long)Math.Round(row.Trees ?? -1))),
            leftOut.Count,
            leftOutHa > 0 ? leftOutHa / features.Sum(AreaOf) : 0,
            leftOut.Count > 0 ? AreaOf(leftOut[0]) : 0);

        // However many facts there are, the outlines keep some room.
        var room = Math.Max(bytes - facts.FactBytes(), bytes / 2);
        return facts with { Shapes = PackedShapes.Within(stored.ConvertAll(one => one.Geometry), room, finestM) };
    }

    private static double AreaOf(DamageFeature feature) => feature.AreaHa ?? 0;

    private static List<DamageFeature> AlongBands(IEnumerable<DamageFeature> some) =>
    [
        .. some.OrderBy(feature => Math.Floor(feature.Geometry.EnvelopeInternal.MinY / BandM))
            .ThenBy(feature => feature.Geometry.EnvelopeInternal.MinX),
    ];

    private static string NameOf(string? name, string? code) => name ?? (code is null ? "Not recorded" : $"Code {code}");

    private Bounds? BoxOf(List<DamageFeature> some)
    {
        var box = new Envelope();
        foreach (var extent in some.Select(feature => feature.Geometry.EnvelopeInternal).Where(one => !isFarOutside(one)))
        {
            box.ExpandToInclude(extent);
        }

        return box.IsNull ? null : Bounds.Of(box);
    }

    /// <summary>The distinct sightings as a JSON array, and each observation's place in it.</summary>
    private (string Sightings, byte[] Kinds) Classify(List<DamageObservation> observations)
    {
        var sightings = new OrderedDictionary<string, int>();
        var places = new Dictionary<(string?, string?, string?, int?, int?, double?, string?), int>();
        var kinds = new PackedNumbers();
        foreach (var row in observations)
        {
            var key = (row.DcaCode, row.HostCode, row.HostGroupCode, row.DamageTypeCode, row.ForestTypeCode, row.PercentAffected, row.Severity);
            if (!places.TryGetValue(key, out var place))
            {
                var sighting = Describe(row);
                sightings.TryAdd(sighting, sightings.Count);
                place = sightings[sighting];
                places[key] = place;
            }

            kinds.Add(place);
        }

        return ($"[{string.Join(',', sightings.Keys)}]", kinds.Compress());
    }

    private string Describe(DamageObservation row) => Json.Write(new
    {
        Cause = NameOf(codes.Agents.NameOf(row.DcaCode), row.DcaCode),
        Host = NameOf(codes.Hosts.NameOf(row.HostCode), row.HostCode),
        DamageType = row.DamageTypeCode is { } type ? NameOf(codes.DamageTypes.NameOf($"{type}"), $"{type}") : null,
        row.PercentAffected,
        row.Severity,
        Agents = agents.Where(agent => DamageFeature.Matches(agent, row)).Select(agent => agent.Name),
    });
}
