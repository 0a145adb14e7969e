using AdsPipeline.Engine;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.Preparation.History;

/// <summary>Finds each year's new ground, and then adds the years up.</summary>
internal sealed class HistoryStage : Stage
{
    public const string StageName = "history";

    private const string TotalsUnit = "totals", StepFile = "step.json", LatestValue = "latest";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [TransectsStage.StageName];

    public override IReadOnlyList<Type> Tables =>
        [typeof(DamageCumulative), typeof(CumulativeByForestType), typeof(CumulativeByRegion), typeof(CumulativeSeverity)];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanTotals];

    public override MemoryNeed UnitMemory(PlanContext plan) => OverlayMemory.OfHistory(plan.ShapeYears());

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var transects = plan.Transects();
        var years = plan.ShapeYears();
        return years.Select((year, index) =>
            new WorkUnit(year.Year, unit => WriteStep(unit, year, years[..index], transects.Rows<Region>()))
                .Reads(years[..(index + 1)])
                .Reads(transects.Only<Region>()));
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var years = plan.ShapeYears();
        if (years.Count > 1)
        {
            var latest = plan.Result(StageName, TotalsUnit).Get<DamageCumulative>(LatestValue);
            yield return $"Damaged at least once from {years[0].Year} to {latest.Year}: {latest.CumulativeHa:N0} ha, "
                + $"of which {latest.NewHa:N0} ha for the first time in {latest.Year}.";
        }
    }

    private static void WriteStep(UnitContext unit, YearShapes year, List<YearShapes> earlier, List<Region> regions)
    {
        var zones = new PolygonZones(regions.ConvertAll(region => Wkb.Read(region.GeomWkb)));
        var damage = year.Load();
        var areas = new HistoryStep(damage, earlier.ConvertAll(before => before.Path), unit.Parallel)
            .Measure([.. damage.AgentGroups, .. damage.ForestTypeGroups], zones);
        AgentStep[] agents = [.. damage.Agents.Zip(areas, (agent, sums) => new AgentStep(agent.Agent, sums))];
        ForestTypeStep[] types = [.. damage.ForestTypes.Zip(areas[agents.Length..], (type, sums) => new ForestTypeStep(type.Code, sums))];
        Json.Save(unit.File(StepFile), new YearStep(year.Year, [.. regions.Select(region => region.Name)], agents, types));
    }

    private static IEnumerable<WorkUnit> PlanTotals(PlanContext plan)
    {
        var steps = plan.Results(StageName);
        var codes = plan.Config.Codes();
        void Work(UnitContext unit)
        {
            var history = new RunningTotals([.. steps.Select(step => Json.Read<YearStep>(File.ReadAllText(step.File(StepFile)!)))]);
            var totals = history.Totals().ToList();
            unit.Write(totals);
            unit.Write(history.ByForestType(code => codes.ForestTypes.NameOf(code is null ? null : $"{code}")));
            unit.Write(history.ByRegion());
            unit.Write(history.Severity());
            unit.Set(LatestValue, totals.Last(total => total.Agent == Agent.All.Name));
        }

        yield return new WorkUnit(TotalsUnit, Work) { IsTrivial = true }.Reads(steps).With("names", codes.NamesHash);
    }
}
