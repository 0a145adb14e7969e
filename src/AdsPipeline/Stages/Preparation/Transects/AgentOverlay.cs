using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>One agent's features measured on every strip. Areas are in square metres.</summary>
internal sealed class AgentOverlay
{
    private readonly YearOnStrips year;
    private readonly List<FeatureRow> rows;
    private readonly bool[] hasDamage;
    private readonly double?[] trees;

    public AgentOverlay(Agent agent, YearOnStrips year)
    {
        this.year = year;
        var strips = year.Strips.Outlines.Count;
        hasDamage = new bool[strips];
        trees = new double?[strips];
        Mapped = new double[strips];
        Agent = agent;
        rows = year.Rows.FindAll(row => DamageFeature.Matches(agent, row.Observation));
        Group = FeatureGroup.Of(rows);
        Areas = year.Measure(Group);
        foreach (var (patch, count) in Group.Patches.Zip(Group.Trees))
        {
            AddFeature(patch.Shape, count);
        }
    }

    public Agent Agent { get; }

    public FeatureGroup Group { get; }

    public ZoneAreas Areas { get; }

    public double[] Mapped { get; }

    public IEnumerable<DamageFeature> Features => Group.Patches.Select(patch => year.Features[patch.Shape]);

    /// <summary>Rounding must not make a whole look like a part.</summary>
    public static double Share(double part, double whole) => part / whole > 1 - 1e-9 ? 1 : part / whole;

    /// <summary>Null if there is damage but none of it has a count.</summary>
    public double? TreesOn(int strip) => hasDamage[strip] ? trees[strip] : 0;

    /// <summary>The agent's observations, divided by one of their codes.</summary>
    public List<(TCode Code, FeatureGroup Group)> Split<TCode>(Func<DamageObservation, TCode> codeOf) =>
        FeatureGroup.Split(rows, codeOf);

    private void AddFeature(int index, double? count)
    {
        var feature = year.Features[index];
        if (feature.AreaHa is { } hectares)
        {
            foreach (var (strip, area) in year.Parts[index])
            {
                AddToStrip(strip, area, count * Share(area, hectares * Units.SquareMetresPerHectare));
            }
        }
        else if (year.Strips.Locate(feature.Geometry.Coordinate) is >= 0 and var strip)
        {
            AddToStrip(strip, 0, count);
        }
    }

    private void AddToStrip(int strip, double area, double? count)
    {
        Mapped[strip] += area;
        trees[strip] = FeatureGroup.SumOfKnown(trees[strip], count);
        hasDamage[strip] = true;
    }
}
