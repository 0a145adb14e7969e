using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>Reads survey files as the pipeline does, and measures each agent's footprint on a plan's strips.</summary>
internal sealed class SurveyFileOverlay
{
    // Surveyed areas that follow a neighbour's edge graze a strip without anyone having flown it.
    private const double Sliver = 0.01;

    private readonly FlightPlan plan;
    private readonly Crs crs;
    private readonly PolygonZones strips;
    private readonly List<DamageObservation> observations = [];
    private readonly List<Geometry> surveyed = [];
    private readonly List<string> assumptions = [];

    public SurveyFileOverlay(FlightPlan plan)
    {
        if (plan.Data.Frame is not { Strips: { } outlines, CrsWkt: { } wkt })
        {
            throw new InputException(
                "This plan was made from a plain table, so it has no strips to lay a survey over. Give the damage with --table.");
        }

        (this.plan, crs) = (plan, new Crs(wkt));
        strips = new PolygonZones([.. plan.Lines.Select(line => Wkb.Read(outlines[line.Rank]))]);
    }

    /// <param name="isSurveyed">Whether the file holds the area flown, not damage.</param>
    public void Add(string path, SurveySource settings, bool isSurveyed)
    {
        var year = plan.Summary.Year;
        var file = SourceFile.Named(path, settings with { Year = year });
        using var source = new OpenSource(file);
        var layers = SurveyLayer.Of(source, isSurveyed).FindAll(layer => layer.Role != LayerRole.Ignored);
        if (!isSurveyed && !layers.Exists(layer => layer.Role == LayerRole.Damage))
        {
            throw new InputException(
                $"{path}: holds no damage polygons or points with an agent code. Look at it with `adspipe inspect`, "
                + "and name the field with --field dca=NAME. A table of damage by transect goes after --table.");
        }

        var features = layers.SelectMany(layer =>
        {
            var converter = new FeatureConverter(file, layer, crs, $"{layer.Name}:");
            var reprojection = converter.Reprojection();
            return layer.Read().Select(feature => converter.Convert(feature, reprojection));
        });
        var (used, broken, otherYears) = (0, 0, new SortedSet<int>());
        foreach (var feature in features)
        {
            if (feature.Year is { } other && other != year && other != FeatureConverter.EveryYear)
            {
                otherYears.Add(other);
                continue;
            }

            observations.AddRange(feature.Observations);
            surveyed.AddRange(feature.Surveyed is { } area ? [Wkb.Read(area.GeomWkb)] : []);
            (used, broken) = feature.IsStored ? (used + 1, broken) : (used, broken + 1);
        }

        if (used == 0 && otherYears.Count + broken > 0)
        {
            throw new InputException(otherYears.Count > 0
                ? $"{path}: holds {FlownSurvey.List(otherYears)} but not {year}, the plan's year. Give that year's survey."
                : $"{path}: none of its {broken:N0} features can be used. Check its coordinate system, and give the right one with --crs.");
        }

        assumptions.AddRange(broken > 0 ? [$"{broken:N0} features in {path} have no usable geometry, and were left out."] : []);
    }

    public FlownSurvey Measure()
    {
        var features = DamageFeature.Group(observations);
        var damage = new OrderedDictionary<string, double[]>();
        foreach (var agent in plan.Data.Rules)
        {
            var (total, byStrip) = strips.Footprint(
                [.. features.Where(feature => feature.Has(agent)).Select(feature => feature.Footprint).OfType<Geometry>()]);
            damage[agent.Name] = Array.ConvertAll(byStrip, area => area / Units.SquareMetresPerHectare);
            var outside = (total - byStrip.Sum()) / Units.SquareMetresPerHectare;
            assumptions.AddRange(
                agent.Name == Agent.All.Name && outside >= 0.5 ? [$"{outside:N0} ha lie off the planned lines, and were left out."] : []);
        }

        return new FlownSurvey(damage, FlownShares(damage[Agent.All.Name]), assumptions);
    }

    // Surveyed areas often leave out the treeless parts of a strip, so a partial share is reported, not scaled up.
    private double[] FlownShares(double[] damage)
    {
        var shares = surveyed.Count == 0
            ? [.. strips.Outlines.Select(_ => 1.0)]
            : strips.Footprint(surveyed).ByZone.Zip(strips.Outlines, (area, strip) => area / strip.Area).ToArray();
        if (plan.TransectIds().Where((_, line) => shares[line] is >= Sliver and < 1 - Sliver).ToList() is [_, ..] partial)
        {
            assumptions.Add(
                $"The surveyed areas cover only part of {FlownSurvey.List(partial)}. "
                + "The rest is assumed to have no damage unless --partly-flown names the line.");
        }

        return [.. shares.Select((share, line) => share >= Sliver || (share > 0 && damage[line] > 0) ? 1.0 : 0)];
    }
}
