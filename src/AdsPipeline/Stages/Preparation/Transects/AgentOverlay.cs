using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>A feature with its area in each strip that it reaches.</summary>
internal sealed record SplitFeature(DamageFeature Feature, List<(int Zone, double Area)> Parts);

/// <summary>One agent's features measured on every strip. Areas are in square metres.</summary>
internal sealed class AgentOverlay
{
    private readonly IZones strips;
    private readonly bool[] hasDamage;
    private readonly double?[] trees;

    public AgentOverlay(Agent agent, IEnumerable<SplitFeature> year, IZones strips)
    {
        var count = strips.Outlines.Count;
        (Agent, this.strips, Mapped, trees, hasDamage) = (agent, strips, new double[count], new double?[count], new bool[count]);
        foreach (var split in year.Where(split => split.Feature.Has(agent)))
        {
            Add(split);
        }

        Footprint = strips.Footprint(Shapes(Features));
    }

    public Agent Agent { get; }

    public List<DamageFeature> Features { get; } = [];

    public (double Total, double[] ByZone) Footprint { get; }

    public double[] Mapped { get; }

    /// <summary>Null if there are features but none has a count.</summary>
    public double? TotalTrees { get => Features.Count == 0 ? 0 : field; private set; }

    /// <summary>Rounding must not make a whole look like a part.</summary>
    public static double Share(double part, double whole) => part / whole > 1 - 1e-9 ? 1 : part / whole;

    public static List<Geometry> Shapes(IEnumerable<DamageFeature> features) =>
        [.. features.Select(feature => feature.Footprint).OfType<Geometry>()];

    /// <summary>Null if there is damage but none of it has a count.</summary>
    public double? TreesOn(int strip) => hasDamage[strip] ? trees[strip] : 0;

    public List<(int? Code, (double Total, double[] ByZone) Footprint)> ByForestType()
    {
        IEnumerable<int?> TypesOf(DamageFeature feature) =>
            feature.Observations.Where(row => DamageFeature.Matches(Agent, row)).Select(row => row.ForestTypeCode).Distinct();
        return [.. Features.SelectMany(TypesOf, (feature, code) => (Feature: feature, Code: code))
            .GroupBy(entry => entry.Code, entry => entry.Feature)
            .OrderBy(type => type.Key)
            .Select(type => (type.Key, type.Count() == Features.Count ? Footprint : strips.Footprint(Shapes(type))))];
    }

    private static double? Sum(double? first, double? second) => first is null ? second : first + (second ?? 0);

    private void Add(SplitFeature split)
    {
        var (feature, count) = (split.Feature, split.Feature.Trees(Agent));
        Features.Add(feature);
        TotalTrees = Sum(TotalTrees, count);
        if (feature.AreaHa is { } hectares)
        {
            split.Parts.ForEach(part => Add(part.Zone, part.Area, count * Share(part.Area, hectares * Units.SquareMetresPerHectare)));
        }
        else if (strips.Locate(feature.Geometry.Coordinate) is >= 0 and var strip)
        {
            Add(strip, 0, count);
        }
    }

    private void Add(int strip, double area, double? count) =>
        (Mapped[strip], trees[strip], hasDamage[strip]) = (Mapped[strip] + area, Sum(trees[strip], count), true);
}
