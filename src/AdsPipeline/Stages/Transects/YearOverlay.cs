using AdsPipeline.Configuration;
using AdsPipeline.Engine;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Stages.Frame;
using AdsPipeline.Stages.Ingest;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Transects;

/// <summary>Intersects one year's damage with the strips, Ha (2015), chapter 2.</summary>
/// <param name="ids">The frame's transects.</param>
/// <param name="regions">The user's regions; null for thirds of the frame.</param>
internal sealed class YearOverlay(SurveyYear survey, StudyFrame frame, int[] ids, IReadOnlyList<Region>? regions, UnitContext unit)
{
    private const double Hectare = Units.SquareMetresPerHectare;

    private static readonly Dictionary<string, string> ForestTypes = CodeTable.Rows("forest_types.csv").ToDictionary(row => row[0], row => row[1]);

    private readonly IZones strips = frame.Strips;
    private readonly PolygonZones? regionZones = regions is null ? null : new PolygonZones([.. regions.Select(region => Wkb.Read(region.GeomWkb))]);

    /// <summary>The classes are in whole percents, so a share is rounded first. One below 1% counts as light.</summary>
    public static SeverityClass? Severity(double share) =>
        share > 0 ? share < 0.105 ? SeverityClass.Light : share < 0.305 ? SeverityClass.Moderate : share < 0.495 ? SeverityClass.Severe : SeverityClass.VerySevere : null;

    public void Write(IReadOnlyList<Agent> agents)
    {
        var features = survey.Features();
        var parts = new List<(int Zone, double Area)>[features.Count];
        Parallel.For(0, features.Count, unit.Parallel, i => parts[i] = features[i].Footprint is { } shape ? strips.Split(shape) : []);
        var series = new Series[agents.Count];
        Parallel.For(0, agents.Count, unit.Parallel, i => series[i] = Measure(agents[i], [.. features.Zip(parts).Where(entry => entry.First.Has(agents[i]))]));

        var all = series[0];
        var flown = survey.Surveyed() is { } surveyed ? strips.Footprint(surveyed).ByZone : null;
        var flownShare = flown is null ? null : (double?)Share(InFrame(flown), ids.Sum(id => strips.Outlines[id - 1].Area));
        var rows = series.SelectMany(one => ids.Select(id => new TransectDamage(
            survey.Year, one.Agent.Name, id, one.Footprint[id - 1] / Hectare, one.Mapped[id - 1] / Hectare, one.Trees[id - 1],
            flown is null ? null : Share(flown[id - 1], strips.Outlines[id - 1].Area),
            one == all ? null : Severity(one.Footprint[id - 1] / all.Footprint[id - 1])))).ToList();
        unit.Write(rows);
        unit.Write(series.Select(one => new DamageTotal(
            survey.Year, one.Agent.Name, one.Total / Hectare, InFrame(one.Footprint) / Hectare, one.Features.Sum(feature => feature.AreaHa ?? 0),
            one.Features.Count, TotalTrees(one), flownShare, one.Total / all.Total, one == all ? null : Severity(one.Total / all.Total))));
        unit.Write(series.SelectMany(one => one.ByForestType));
        unit.Write(series.SelectMany(one => one.ByRegion));
        unit.Write(agents.Skip(1).SelectMany(agent => Enum.GetValues<SeverityClass>()
            .Select(severity => (Class: severity, Rows: rows.FindAll(row => row.Agent == agent.Name && row.SeverityClass == severity)))
            .Select(group => new DamageBySeverity(survey.Year, agent.Name, group.Class, group.Rows.Count, group.Rows.Sum(row => row.FootprintHa)))));
        foreach (var warning in DataChecks.OfYear(survey.Year, frame, features, rows[..ids.Length], all.Total / Hectare, flownShare))
        {
            unit.Warn(warning);
        }
    }

    // Rounding must not make a wholly flown strip look partly flown.
    private static double Share(double part, double whole) => part / whole > 1 - 1e-9 ? 1 : part / whole;

    private static List<Geometry> Shapes(IEnumerable<DamageFeature> features) => [.. features.Select(feature => feature.Footprint).OfType<Geometry>()];

    private static double? TotalTrees(Series series) =>
        series.Features.Select(feature => feature.Trees(series.Agent)).ToList() is var counts && (counts.Count == 0 || counts.Exists(count => count is not null))
            ? counts.Sum()
            : null;

    private double InFrame(double[] byStrip) => ids.Sum(id => byStrip[id - 1]);

    private Series Measure(Agent agent, List<(DamageFeature Feature, List<(int Zone, double Area)> Parts)> entries)
    {
        var (mapped, trees, touched) = (new double[strips.Outlines.Count], new double?[strips.Outlines.Count], new bool[strips.Outlines.Count]);
        foreach (var (feature, parts) in entries)
        {
            var count = feature.Trees(agent);
            var whole = feature.AreaHa * Hectare;
            foreach (var (strip, area) in whole is null && strips.Locate(feature.Geometry.Coordinate) is >= 0 and var zone ? [(zone, 0)] : parts)
            {
                (mapped[strip], touched[strip]) = (mapped[strip] + area, true);
                trees[strip] = count is null ? trees[strip] : (trees[strip] ?? 0) + (count * (parts.Count == 0 ? 1 : Share(area, whole!.Value)));
            }
        }

        var features = entries.ConvertAll(entry => entry.Feature);
        var footprint = strips.Footprint(Shapes(features));
        return new Series(
            agent, features, footprint.Total, footprint.ByZone, mapped, [.. trees.Select((count, strip) => touched[strip] ? count : 0)],
            [.. ByForestType(agent, features, footprint)], [.. ByRegion(agent, features, footprint.ByZone)]);
    }

    private IEnumerable<DamageByForestType> ByForestType(Agent agent, List<DamageFeature> features, (double Total, double[] ByZone) whole) => features
        .SelectMany(feature => feature.Observations.Where(row => DamageFeature.Matches(agent, row)).Select(row => (Code: row.ForestTypeCode, Feature: feature)).Distinct())
        .GroupBy(entry => entry.Code, entry => entry.Feature)
        .OrderBy(type => type.Key)
        .Select(type => (Code: type.Key, Footprint: type.Count() == features.Count ? whole : strips.Footprint(Shapes(type))))
        .Select(type => new DamageByForestType(
            survey.Year, agent.Name, type.Code, ForestTypes.GetValueOrDefault($"{type.Code}"), type.Footprint.Total / Hectare, InFrame(type.Footprint.ByZone) / Hectare));

    private IEnumerable<DamageByRegion> ByRegion(Agent agent, List<DamageFeature> features, double[] byStrip) =>
        (regionZones is null
            ? ids.Index().GroupBy(entry => TransectFrame.ThirdOf(entry.Index, ids.Length, frame), entry => byStrip[entry.Item - 1], (name, areas) => (name, areas.Sum()))
            : regions!.Select(region => region.Name).Zip(regionZones.Footprint(Shapes(features)).ByZone))
        .Select(region => new DamageByRegion(survey.Year, agent.Name, region.Item1, region.Item2 / Hectare));

    /// <summary>Areas are in square metres, by strip.</summary>
    private sealed record Series(
        Agent Agent, List<DamageFeature> Features, double Total, double[] Footprint, double[] Mapped, double?[] Trees,
        List<DamageByForestType> ByForestType, List<DamageByRegion> ByRegion);
}
