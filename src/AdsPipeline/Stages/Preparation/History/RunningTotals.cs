using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Frame;

namespace AdsPipeline.Stages.Preparation.History;

/// <param name="Areas">In square metres, with the regions as zones.</param>
internal sealed record AgentStep(string Agent, ZoneAreas Areas);

internal sealed record ForestTypeStep(int? Code, ZoneAreas Areas);

/// <param name="Agents">The same in every year, with `all` first.</param>
internal sealed record YearStep(int Year, string[] Regions, AgentStep[] Agents, ForestTypeStep[] ForestTypes);

/// <summary>The tables of the history, from each year's footprint and new ground.</summary>
/// <param name="steps">Earliest first.</param>
internal sealed class RunningTotals(YearStep[] steps)
{
    private const int All = 0;

    /// <summary>For each year, the steps up to and including it.</summary>
    private IEnumerable<YearStep[]> Periods => Enumerable.Range(1, steps.Length).Select(count => steps[..count]);

    public IEnumerable<DamageCumulative> Totals() =>
        from period in Periods
        from agent in period[^1].Agents.Index()
        let sum = Sum(period, step => step.Agents[agent.Index].Areas.Total)
        select new DamageCumulative(
            period[^1].Year, agent.Item.Agent, agent.Item.Areas.Total.InHectares().New, sum.New, sum.Footprint);

    public IEnumerable<CumulativeByForestType> ByForestType(Func<int?, string?> nameOf) =>
        from period in Periods
        from region in period[^1].Regions.Index()
        from code in period.SelectMany(step => step.ForestTypes, (_, type) => type.Code).Distinct().Order()
        let sum = Sum(period, step => OfForestType(step, code, region.Index))
        select new CumulativeByForestType(
            period[^1].Year, region.Item, code, nameOf(code),
            OfForestType(period[^1], code, region.Index).InHectares().New, sum.New, sum.Footprint);

    public IEnumerable<CumulativeByRegion> ByRegion() =>
        from period in Periods
        from agent in period[^1].Agents.Index()
        from region in period[^1].Regions.Index()
        let sum = Sum(period, step => step.Agents[agent.Index].Areas.ByZone[region.Index])
        select new CumulativeByRegion(
            period[^1].Year, agent.Item.Agent, region.Item, agent.Item.Areas.ByZone[region.Index].InHectares().New,
            sum.New, sum.Footprint, sum.Footprint / period.Length,
            period.Average(step => ShareOfAll(step, agent.Index, region.Index)));

    public IEnumerable<CumulativeSeverity> Severity() =>
        from period in Periods
        let all = Sum(period, step => step.Agents[All].Areas.Total)
        from agent in period[^1].Agents.Index().Skip(1)
        let sum = Sum(period, step => step.Agents[agent.Index].Areas.Total)
        select new CumulativeSeverity(
            period[^1].Year, agent.Item.Agent, sum.Footprint / period.Length,
            Share(sum.Footprint, all.Footprint), SeverityClasses.Of(sum.Footprint / all.Footprint),
            sum.New, Share(sum.New, all.New), SeverityClasses.Of(sum.New / all.New));

    private static Measures Sum(YearStep[] period, Func<YearStep, Measures> areas) =>
        Measures.Sum(period.Select(areas)).InHectares();

    private static Measures OfForestType(YearStep step, int? code, int region) =>
        Array.Find(step.ForestTypes, type => type.Code == code)?.Areas.ByZone[region] ?? default;

    private static double? ShareOfAll(YearStep step, int agent, int region) =>
        Share(step.Agents[agent].Areas.ByZone[region].Footprint, step.Agents[All].Areas.ByZone[region].Footprint);

    private static double? Share(double part, double whole) => whole > 0 ? Math.Min(1, part / whole) : null;
}
