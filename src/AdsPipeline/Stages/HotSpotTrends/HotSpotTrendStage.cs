using AdsPipeline.Configuration;
using AdsPipeline.Engine;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.HotSpots;
using AdsPipeline.Stages.Transects;

namespace AdsPipeline.Stages.HotSpotTrends;

/// <summary>Hot spots by region, over time and against the landscape. It is apart from `hotspots` so that new regions repeat no randomization.</summary>
internal sealed class HotSpotTrendStage : Stage
{
    public const string StageName = "hotspot_trends";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [HotSpotStage.StageName, TransectsStage.StageName];

    public override IReadOnlyList<Type> Tables => [typeof(HotSpotRegion), typeof(HotSpotChange), typeof(HotSpotHistory), typeof(HotSpotProfile)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (years, transects, agents) = (plan.Results(HotSpotStage.StageName), plan.Transects(), plan.Config.Agents);
        List<RegionCells> RegionsOn(Grid grid) =>
            plan.Shared($"regions on {grid}", () => transects.Rows<Region>().ConvertAll(region => RegionCells.Of(region, grid)));

        for (var count = 1; count <= years.Count; count++)
        {
            var latestFirst = years.Take(count).Reverse().ToList();
            yield return new WorkUnit(latestFirst[0].Year!.Value, unit => Write(unit, latestFirst, agents, RegionsOn))
                .Reads([transects.Only<Region>(), .. latestFirst]).With("agents", agents);
        }
    }

    private static void Write(UnitContext unit, List<UnitResult> latestFirst, IEnumerable<Agent> agents, Func<Grid, List<RegionCells>> regionsOn)
    {
        var masks = new Dictionary<(int?, string), Lazy<CellMask>>();
        TestedYear Load(UnitResult year, string agent)
        {
            var cells = HotCells.Of(year, agent);
            masks.TryAdd((year.Year, cells.MaskName), new(() => cells.Tested(year)));
            return new(year.Year!.Value, cells.Grid, cells.Hot(year), masks[(year.Year, cells.MaskName)]);
        }

        var (shares, changes, history) = (new List<HotSpotRegion>(), new List<HotSpotChange?>(), new List<HotSpotHistory>());
        foreach (var agent in agents.Select(agent => agent.Name))
        {
            unit.Cancellation.ThrowIfCancellationRequested();
            var now = Load(latestFirst[0], agent);
            shares.AddRange(
                from region in regionsOn(now.Grid)
                let atRisk = region.Count(now.Tested.Value)
                let hot = region.Within(now.Hot).Count()
                select new HotSpotRegion(now.Year, agent, region.Name!, atRisk, hot, atRisk > 0 ? (double)hot / atRisk : null));

            var (change, spots) = Persistence.Compare(agent, now, latestFirst.Skip(1).Select(year => Load(year, agent)));
            changes.Add(change);
            history.AddRange(spots);
        }

        unit.Write(shares);
        unit.Write(changes.OfType<HotSpotChange>());
        unit.Write(history);
    }
}
