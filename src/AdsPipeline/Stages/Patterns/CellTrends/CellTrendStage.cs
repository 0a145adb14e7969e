using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Grids;

namespace AdsPipeline.Stages.Patterns.CellTrends;

/// <summary>Emerging hot spot analysis of each agent's damaged shares, on the analysts' grid.</summary>
internal sealed class CellTrendStage : Stage
{
    public const string StageName = "cell_trend";

    private const string SummaryValue = "summary";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [GridsStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(CellTrendSettings)];

    public override IReadOnlyList<Type> Tables => [typeof(CellTrend), typeof(CellTrendSummary)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var settings = plan.Config.Get<CellTrendSettings>();
        var grid = plan.DamageGrid();
        var years = plan.GridYears();
        var crs = plan.Frame().Crs;
        foreach (var agent in plan.Config.Agents.Select(agent => agent.Name))
        {
            void Work(UnitContext unit) => unit.Set(SummaryValue, new AgentTrends(agent, years, grid, crs, settings).Write(unit));

            yield return new WorkUnit(agent, Work) { IsTrivial = years.Count < settings.MinSurveys }
                .Reads(years).With("trends", settings).With("grid", grid).With("crs", crs.Wkt).With("agent", agent);
        }
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var all = plan.Result(StageName, Agent.All.Name).Get<CellTrendSummary>(SummaryValue);
        yield return all.Reason is { } reason
            ? $"No trend classes: {char.ToLowerInvariant(reason[0])}{reason[1..]}"
            : $"Trend classes in {all.LastYear}: {all.EmergingHa:N0} ha emerging, {all.PersistentHa:N0} persistent, "
                + $"{all.RecurringHa:N0} on and off and {all.FadingHa:N0} fading"
                + (all.AssumesAllFlown ? ", if all the ground was flown" : "")
                + ". They are no test: scattered damage gets them too.";
    }
}
