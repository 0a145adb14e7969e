using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>Intersects one year's damage with the strips and writes its tables, Ha (2015), chapter 2.</summary>
/// <param name="ids">The frame's transects.</param>
/// <param name="regions">The user's regions; null for thirds of the frame.</param>
internal sealed class YearOverlay(SurveyYear survey, StudyFrame frame, int[] ids, IReadOnlyList<Region>? regions, UnitContext unit)
{
    private const double Hectare = Units.SquareMetresPerHectare;

    private static readonly Dictionary<string, string> ForestTypes =
        CodeTable.Rows("forest_types.csv").ToDictionary(row => row[0], row => row[1]);

    private readonly int year = survey.Year;
    private readonly IZones strips = frame.Strips;

    /// <summary>The classes are in whole percents, so a share is rounded first. One below 1% counts as light.</summary>
    public static SeverityClass? Severity(double share) => share switch
    {
        >= 0.495 => SeverityClass.VerySevere,
        >= 0.305 => SeverityClass.Severe,
        >= 0.105 => SeverityClass.Moderate,
        > 0 => SeverityClass.Light,
        _ => null,
    };

    /// <param name="agents">With `all` first.</param>
    public void Write(IReadOnlyList<Agent> agents)
    {
        var features = survey.Features();
        var split = InParallel(features, feature => new SplitFeature(feature, feature.Footprint is { } shape ? strips.Split(shape) : []));
        var overlays = InParallel(agents, agent => new AgentOverlay(agent, split, strips));
        var all = overlays[0];
        var flown = survey.Surveyed() is { } surveyed ? strips.Footprint(surveyed).ByZone : null;
        double? flownShare = flown is null ? null : AgentOverlay.Share(InFrame(flown), ids.Sum(id => strips.Outlines[id - 1].Area));

        var rows = overlays.SelectMany(overlay => ids.Select(id => OnTransect(id, overlay, all, flown))).ToList();
        unit.Write(rows);
        unit.Write(overlays.Select(overlay => Total(overlay, all, flownShare)));
        unit.Write(InParallel(overlays, ByForestType).SelectMany(types => types));
        unit.Write(ByRegion(overlays));
        unit.Write(agents.Skip(1).SelectMany(agent => BySeverity(agent, rows)));
        foreach (var warning in DataChecks.OfYear(year, frame, features, rows[..ids.Length], all.Footprint.Total / Hectare, flownShare))
        {
            unit.Warn(warning);
        }
    }

    private TResult[] InParallel<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        Parallel.For(0, items.Count, unit.Parallel, i => results[i] = work(items[i]));
        return results;
    }

    private double InFrame(double[] byStrip) => ids.Sum(id => byStrip[id - 1]);

    private TransectDamage OnTransect(int id, AgentOverlay overlay, AgentOverlay all, double[]? flown)
    {
        var (strip, footprint) = (id - 1, overlay.Footprint.ByZone[id - 1]);
        return new(
            year, overlay.Agent.Name, id, footprint / Hectare, overlay.Mapped[strip] / Hectare, overlay.TreesOn(strip),
            flown is null ? null : AgentOverlay.Share(flown[strip], strips.Outlines[strip].Area),
            overlay == all ? null : Severity(footprint / all.Footprint.ByZone[strip]));
    }

    private DamageTotal Total(AgentOverlay overlay, AgentOverlay all, double? flownShare)
    {
        var share = overlay.Footprint.Total / all.Footprint.Total;
        return new(
            year, overlay.Agent.Name, overlay.Footprint.Total / Hectare, InFrame(overlay.Footprint.ByZone) / Hectare,
            overlay.Features.Sum(feature => feature.AreaHa ?? 0), overlay.Features.Count, overlay.TotalTrees,
            flownShare, share, overlay == all ? null : Severity(share));
    }

    private List<DamageByForestType> ByForestType(AgentOverlay overlay) => overlay.ByForestType().ConvertAll(type => new DamageByForestType(
        year, overlay.Agent.Name, type.Code, ForestTypes.GetValueOrDefault($"{type.Code}"),
        type.Footprint.Total / Hectare, InFrame(type.Footprint.ByZone) / Hectare));

    private IEnumerable<DamageByRegion> ByRegion(AgentOverlay[] overlays)
    {
        if (regions is null)
        {
            var thirds = ids.Index().ToLookup(entry => TransectFrame.ThirdOf(entry.Index, ids.Length, frame), entry => entry.Item - 1);
            return overlays.SelectMany(overlay => thirds.Select(third =>
                new DamageByRegion(year, overlay.Agent.Name, third.Key, third.Sum(strip => overlay.Footprint.ByZone[strip]) / Hectare)));
        }

        var zones = new PolygonZones([.. regions.Select(region => Wkb.Read(region.GeomWkb))]);
        return overlays.SelectMany(overlay => regions.Zip(
            zones.Footprint(AgentOverlay.Shapes(overlay.Features)).ByZone,
            (region, area) => new DamageByRegion(year, overlay.Agent.Name, region.Name, area / Hectare)));
    }

    private IEnumerable<DamageBySeverity> BySeverity(Agent agent, List<TransectDamage> rows)
    {
        var classes = rows.Where(row => row.Agent == agent.Name).ToLookup(row => row.SeverityClass, row => row.FootprintHa);
        return Enum.GetValues<SeverityClass>()
            .Select(severity => new DamageBySeverity(year, agent.Name, severity, classes[severity].Count(), classes[severity].Sum()));
    }
}
