using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Surfaces;

namespace AdsPipeline.Stages.Patterns.HotSpotTrends;

/// <summary>Writes one year's hot spots by region, against the surveys before, and against the landscape.</summary>
/// <param name="latestFirst">The `hotspots` units of this year and the earlier ones.</param>
/// <param name="observedOn">Each cell's share that was observed this year; null for all of it.</param>
internal sealed class YearTrends(List<UnitResult> latestFirst, Func<Grid, LandscapeGrid> landscapeOn, Func<Grid, float[]?> observedOn)
{
    private readonly Dictionary<(int? Year, string Name), Lazy<CellMask>> masks = [];
    private readonly Dictionary<Grid, LandscapeGrid> landscapes = [];
    private readonly Dictionary<(CellMask Hosts, ProfileLayer Layer, string? Region), int[]> hostCounts = [];

    public void Write(UnitContext unit, IEnumerable<string> agents)
    {
        List<HotSpotRegion> shares = [];
        List<HotSpotChange?> changes = [];
        List<HotSpotHistory> history = [];
        List<HotSpotProfile> profiles = [];
        foreach (var agent in agents)
        {
            unit.Cancellation.ThrowIfCancellationRequested();
            var now = Load(latestFirst[0], agent);
            var landscape = landscapes[now.Grid] = landscapes.GetValueOrDefault(now.Grid) ?? landscapeOn(now.Grid);
            shares.AddRange(
                from region in landscape.Regions
                let atRisk = region.Count(now.Tested.Value)
                let hot = region.Within(now.Hot).Count()
                select new HotSpotRegion(now.Year, agent, region.Name!, atRisk, hot, atRisk > 0 ? (double)hot / atRisk : null));
            profiles.AddRange(Profiles(agent, now, landscape));

            var (change, spots) = Persistence.Compare(agent, now, latestFirst.Skip(1).Select(year => Load(year, agent)));
            changes.Add(change);
            history.AddRange(spots);
        }

        unit.Write(shares);
        unit.Write(changes.OfType<HotSpotChange>());
        unit.Write(history);
        unit.Write(profiles);
    }

    private TestedYear Load(UnitResult year, string agent)
    {
        var cells = HotCells.Of(year, agent);
        masks.TryAdd((year.Year, cells.MaskName), new(() => cells.Tested(year)));
        return new(year.Year!.Value, cells.Grid, cells.Hot(year), masks[(year.Year, cells.MaskName)]);
    }

    private IEnumerable<HotSpotProfile> Profiles(string agent, TestedYear now, LandscapeGrid landscape)
    {
        // The paper compares with all pine, and that includes stands too young to be at risk.
        var hosts = HotCells.Of(latestFirst[0], agent).IsOnPine && landscape.Pine is { } pine
            ? observedOn(now.Grid) is { } observed ? pine.Intersect(CellMask.OfPositive(observed)) : pine
            : now.Tested.Value;
        return
            from region in landscape.Regions.Prepend(RegionCells.Whole(now.Grid))
            from layer in landscape.Layers
            from row in layer.Profile(
                now.Year, agent, region.Name, HostCounts(hosts, layer, region), region.Within(now.Hot).Where(hosts.Contains))
            select row;
    }

    // Most agents share the forest as their hosts.
    private int[] HostCounts(CellMask hosts, ProfileLayer layer, RegionCells region) =>
        hostCounts[(hosts, layer, region.Name)] = hostCounts.GetValueOrDefault((hosts, layer, region.Name))
            ?? layer.CountHosts(region, hosts);
}
