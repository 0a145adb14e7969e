using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Project;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Coverage;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>Recommends next year's flight. `adspipe plan` with no options draws the same lines, and writes them as files.</summary>
internal sealed class PlanStage : Stage
{
    public const string StageName = "plan";

    private const string UnitName = "next year", AdviceValue = "advice";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(PlanSettings)];

    public override IReadOnlyList<Type> Tables =>
        [typeof(PlanSummary), typeof(PlanLine), typeof(PlanError), typeof(SurveyEstimate), typeof(SurveyEstimateLine)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (transects, years, sampling) = (plan.Transects(), plan.CoveredYears(), plan.Config.Get<SamplingSettings>());
        if (years.Count == 0)
        {
            throw new NotComputedException(CoverageStage.StageName);
        }

        var request = new PlanRequest(
            PlanFolder.NextYear(plan.Output, years[^1].Year), plan.Config.Seed, plan.Config.Get<PlanSettings>(),
            new SamplingSettings { Strata = sampling.Strata, TransectCost = sampling.TransectCost });
        PlanningData Data() => new(
            SamplingFrame.Of(transects.Rows<Transect>(), crsWkt: null), [.. plan.Config.Agents.Select(agent => agent.Name)],
            [.. years.Where(year => year.IsHistory).Select(year => year.Series())], plan.Config.Agents);
        yield return new WorkUnit(UnitName, unit => Recommend(unit, new Planner(Data(), request))) { IsTrivial = true }
            .Reads([transects.Only<Transect>(), .. years]).With("plan", request);
    }

    public override IEnumerable<string> Summarise(PlanContext plan) => [plan.Result(StageName, UnitName).Get<string>(AdviceValue)];

    private static void Recommend(UnitContext unit, Planner planner)
    {
        FlightPlan flight;
        try
        {
            flight = planner.Plan();
        }
        catch (InputException impossible)
        {
            // New data can put a target out of reach, and that must not stop an unattended run from publishing the rest.
            unit.Warn($"No flight was planned for next year. {impossible.Message}");
            unit.Set(AdviceValue, "No flight was planned for next year.");
            return;
        }

        unit.Write([flight.Summary]);
        unit.Write(flight.Route);
        unit.Write(flight.Errors);
        var (summary, error) = (flight.Summary, flight.Errors.Where(agent => agent.PlannedFor).Max(agent => agent.RelativeError));
        unit.Set(
            AdviceValue,
            $"For {summary.Year}, fly {summary.SampleSize} of {summary.FrameSize} transects, saving {summary.SavingShare:0%}"
            + $"{(error is null ? "" : $", with an expected error of {error:0.0%}")}. `adspipe plan` writes the lines.");
    }
}
