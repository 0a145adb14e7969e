using System.IO.Compression;
using System.Text;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Compression;
using AdsPipeline.Geo.Overlay;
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

    private readonly List<Placed> alongBands = AlongBands(features);

    private StoredDamage? factsOfAll;

    /// <summary>With every feature and vertex, each of which takes about two bytes.</summary>
    public long RoughBytesInFull => alongBands.Sum(one => LeastBytesPerFeature + (2L * one.Shape.Vertices));

    public StoredDamage Within(int bytes, int finestM = 1)
    {
        var most = bytes / LeastBytesPerFeature;
        var stored = alongBands.Count <= most ? alongBands : Largest(most);
        var facts = stored == alongBands ? factsOfAll ??= FactsOf(stored) : FactsOf(stored);

        // However many facts there are, the outlines keep some room.
        var room = Math.Max(bytes - facts.FactBytes(), bytes / 2);
        return facts with { Shapes = PackedShapes.Within(stored.ConvertAll(one => one.Shape), room, finestM) };
    }

    private static List<Placed> AlongBands(IEnumerable<DamageFeature> some) =>
        [.. some.Select(feature => new Placed(feature)).OrderBy(one => Math.Floor(one.Box.South / BandM)).ThenBy(one => one.Box.West)];

    private static string NameOf(string? name, string? code) => name ?? (code is null ? "Not recorded" : $"Code {code}");

    private List<Placed> Largest(int count)
    {
        var kept = alongBands.OrderByDescending(one => one.AreaHa).ThenByDescending(one => one.Feature.Trees(Agent.All))
            .Take(count).ToHashSet();
        return alongBands.FindAll(kept.Contains);
    }

    /// <summary>All but the outlines.</summary>
    private StoredDamage FactsOf(List<Placed> stored)
    {
        var observations = stored.SelectMany(one => one.Feature.Observations).ToList();
        var (sightings, kinds) = Classify(observations);
        var leftOutHa = stored == alongBands ? [] : alongBands.Except(stored).Select(one => one.AreaHa).ToList();
        return new StoredDamage(
            PackedShapes.Of([], 1),
            BoxOf(stored),
            Zlib.Compress(Encoding.UTF8.GetBytes(sightings), ZLibCompressionStrategy.Default),
            PackedNumbers.OfHectares(stored.Select(one => one.AreaHa)),
            PackedNumbers.Of(stored.Select(one => (long)one.Feature.Observations.Count)),
            kinds,
            PackedNumbers.Of(observations.Select(row => (long)Math.Round(row.Trees ?? -1))),
            leftOutHa.Count,
            leftOutHa.Sum() > 0 ? leftOutHa.Sum() / alongBands.Sum(one => one.AreaHa) : 0,
            leftOutHa.DefaultIfEmpty().Max());
    }

    private Bounds? BoxOf(List<Placed> some)
    {
        var box = new Envelope();
        foreach (var extent in some.Select(one => one.Box.ToEnvelope()).Where(one => !box.Covers(one) && !isFarOutside(one)))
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

    private sealed class Placed
    {
        public Placed(DamageFeature feature)
        {
            Feature = feature;
            Shape = FlatShape.Read(feature.Observations[0].GeomWkb);
            Box = Shape.Box();
            AreaHa = feature.AreaHa ?? 0;
        }

        public DamageFeature Feature { get; }

        public FlatShape Shape { get; }

        public BoundingBox Box { get; }

        public double AreaHa { get; }
    }
}
