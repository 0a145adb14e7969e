using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>Intersects one year's damage with the strips and writes its tables, Ha (2015), chapter 2.</summary>
/// <param name="ids">The frame's transects.</param>
/// <param name="regions">The user's regions; null for thirds of the frame.</param>
internal sealed class YearOverlay(
    SurveyYear survey, StudyFrame frame, int[] ids, IReadOnlyList<Region>? regions, CodeBook codes, UnitContext unit)
{
    private const double Hectare = Units.SquareMetresPerHectare;

    private readonly int year = survey.Year;
    private readonly IZones strips = frame.Strips;
    private readonly YearOnStrips damage = new(survey.Features(), frame.Strips);

    /// <param name="agents">With `all` first.</param>
    public void Write(IReadOnlyList<Agent> agents)
    {
        var overlays = unit.InParallel(agents, agent => new AgentOverlay(agent, damage));
        var all = overlays[0];
        var flown = survey.Surveyed() is { } surveyed ? strips.Footprint(surveyed).ByZone : null;
        double? flownShare = flown is null
            ? null
            : AgentOverlay.Share(ids.Sum(id => flown[id - 1]), ids.Sum(id => strips.Outlines[id - 1].Area));

        var rows = overlays.SelectMany(overlay => ids.Select(id => OnTransect(id, overlay, all, flown))).ToList();
        var totals = Array.ConvertAll(overlays, overlay => Total(overlay, all, flownShare));
        unit.Write(rows);
        unit.Write(totals);
        unit.Write(unit.InParallel(overlays, ByForestType).SelectMany(types => types));
        unit.Write(ForestTypesOnTransects(all));
        unit.Write(ByRegion(overlays));
        unit.Write(agents.Skip(1).SelectMany(agent => BySeverity(agent, rows)));
        var byCode = new CodeTotals(year, damage, codes);
        unit.Write(byCode.ByCause(all));
        unit.Write(unit.InParallel(overlays, byCode.ByHost).SelectMany(hosts => hosts));
        SaveShapes(overlays);

        var warnings = DataChecks.OfYear(year, frame, damage.Shapes.Boxes, rows[..ids.Length], totals[0].FootprintHa, flownShare);
        foreach (var warning in warnings)
        {
            unit.Warn(warning);
        }
    }

    private static IEnumerable<(int? Code, FeatureGroup Group)> ForestTypesOf(AgentOverlay overlay) =>
        overlay.Split(row => row.ForestTypeCode).OrderBy(type => type.Code);

    private double InFrameHa(ZoneAreas areas) => ids.Sum(id => areas.ByZone[id - 1].Footprint) / Hectare;

    private TransectDamage OnTransect(int id, AgentOverlay overlay, AgentOverlay all, double[]? flown)
    {
        var strip = id - 1;
        var areas = overlay.Areas.ByZone[strip].InHectares();
        var shareOfAll = overlay.Areas.ByZone[strip].Footprint / all.Areas.ByZone[strip].Footprint;
        return new(
            year, overlay.Agent.Name, id, areas.Footprint, overlay.Mapped[strip] / Hectare, overlay.TreesOn(strip),
            flown is null ? null : AgentOverlay.Share(flown[strip], strips.Outlines[strip].Area),
            overlay == all ? null : SeverityClasses.Of(shareOfAll),
            areas.Affected, areas.Unrated);
    }

    private DamageTotal Total(AgentOverlay overlay, AgentOverlay all, double? flownShare)
    {
        var areas = overlay.Areas.Total.InHectares();
        var shareOfAll = overlay.Areas.Total.Footprint / all.Areas.Total.Footprint;
        return new(
            year, overlay.Agent.Name, areas.Footprint, InFrameHa(overlay.Areas),
            overlay.Features.Sum(feature => feature.AreaHa ?? 0), overlay.Group.Patches.Count, overlay.Group.TotalTrees,
            flownShare, shareOfAll, overlay == all ? null : SeverityClasses.Of(shareOfAll),
            areas.Affected, areas.Unrated, overlay.Group.RatingMethod);
    }

    private List<DamageByForestType> ByForestType(AgentOverlay overlay) =>
    [
        .. from type in ForestTypesOf(overlay)
           let areas = damage.Measure(type.Group)
           select new DamageByForestType(
               year, overlay.Agent.Name, type.Code, codes.ForestTypes.NameOf(type.Code is null ? null : $"{type.Code}"),
               areas.Total.Footprint / Hectare, InFrameHa(areas)),
    ];

    private IEnumerable<TransectForestType> ForestTypesOnTransects(AgentOverlay all) =>
        from type in ForestTypesOf(all)
        let byStrip = damage.Measure(type.Group).ByZone
        from id in ids
        where byStrip[id - 1].Footprint > 0
        select new TransectForestType(year, type.Code, id, byStrip[id - 1].Footprint / Hectare);

    private IEnumerable<DamageByRegion> ByRegion(AgentOverlay[] overlays)
    {
        if (regions is null)
        {
            var thirds = ids.Index().ToLookup(
                entry => TransectFrame.ThirdOf(entry.Index, ids.Length, frame), entry => entry.Item - 1);
            return
                from overlay in overlays
                from third in thirds
                let footprint = third.Sum(strip => overlay.Areas.ByZone[strip].Footprint)
                select new DamageByRegion(year, overlay.Agent.Name, third.Key, footprint / Hectare);
        }

        var zones = new PolygonZones([.. regions.Select(region => Wkb.Read(region.GeomWkb))]);
        var onRegions = new ZoneOverlay(zones, damage.Shapes);
        return overlays.SelectMany(overlay => regions.Zip(
            onRegions.Measure(overlay.Group.Patches).ByZone,
            (region, areas) => new DamageByRegion(year, overlay.Agent.Name, region.Name, areas.Footprint / Hectare)));
    }

    private IEnumerable<DamageBySeverity> BySeverity(Agent agent, List<TransectDamage> rows)
    {
        var classes = rows.Where(row => row.Agent == agent.Name).ToLookup(row => row.SeverityClass, row => row.FootprintHa);
        return Enum.GetValues<SeverityClass>().Select(severity =>
            new DamageBySeverity(year, agent.Name, severity, classes[severity].Count(), classes[severity].Sum()));
    }

    private void SaveShapes(AgentOverlay[] overlays)
    {
        var agents = overlays.Select(overlay => new AgentPatches(
            overlay.Agent.Name, [.. overlay.Group.Patches], [.. overlay.Group.Trees.Select(count => count ?? double.NaN)]));
        var types = ForestTypesOf(overlays[0]).Select(type => new ForestTypePatches(type.Code, [.. type.Group.Patches]));
        new DamageShapes(damage.Shapes, [.. agents], [.. types]).InMapOrder().Write(unit.File(YearShapes.FileName));

        var near = Enumerable.Range(0, damage.Shapes.Count)
            .Where(shape => damage.Shapes.HasArea(shape) && !frame.IsFarOutside(damage.Shapes.Boxes[shape].ToEnvelope()))
            .ToList();
        var box = near.Aggregate(BoundingBox.Empty, (all, shape) => all.Union(damage.Shapes.Boxes[shape]));
        unit.Set(YearShapes.ReachValue, DamageReach.Of(box, near.Sum(shape => damage.Features[shape].AreaHa ?? 0)));
    }
}
