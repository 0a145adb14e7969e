using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Project;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Auxiliary;
using AdsPipeline.Stages.SurveyDesign.Coverage;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>Recommends next year's flight. `adspipe plan` with no options draws the same lines, and writes them as files.</summary>
internal sealed class PlanStage : Stage
{
    public const string StageName = "plan";

    private const string UnitName = "next year", AdviceValue = "advice";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName];

    public override IReadOnlyList<string> Uses => [AuxiliaryStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(PlanSettings)];

    public override IReadOnlyList<Type> Tables =>
    [
        typeof(PlanSummary), typeof(PlanLine), typeof(PlanError),
        typeof(SurveyEstimate), typeof(SurveyEstimateLine), typeof(SurveyTotal), typeof(SurveyTotalLine),
    ];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var years = plan.CoveredYears();
        if (years.Count == 0)
        {
            throw new NotComputedException(CoverageStage.StageName);
        }

        var sampling = plan.Config.Get<SamplingSettings>();
        var measure = plan.Measure();
        var request = new PlanRequest(
            PlanFolder.NextYear(plan.Output, years[^1].Year), plan.Config.Seed, plan.Config.Get<PlanSettings>(),
            new SamplingSettings { Strata = sampling.Strata, TransectCost = sampling.TransectCost, Measure = measure });
        var frame = plan.SampledFrame();
        var ground = plan.Ground();
        var auxiliary = plan.AuxiliaryYears();
        Planner NewPlanner()
        {
            var agents = plan.Config.Agents;
            var surveys = years.Where(year => !year.IsSample).Select(year => year.Series());
            var data = new PlanningData(frame.Value, [.. agents.Select(agent => agent.Name)], [.. surveys], agents)
            {
                Measure = measure,
                Auxiliary = AuxiliaryYear.Of(auxiliary.SelectMany(year => year.Rows<TransectAuxiliary>()), frame.Value),
            };
            var evidence = new TrimEvidence(ground.Ends(), plan.Rows<DamageBeyondEnds>());
            return new Planner(data, request, evidence.Ends.Count > 0 ? evidence : null);
        }

        var stored = PlanFolder.PlannedWeights(plan.Output).ToDictionary(year => year.Key, year => year.ToList());
        void Work(UnitContext unit)
        {
            WarnOfOtherFrames(unit, stored, frame.Value);
            Recommend(unit, NewPlanner());
        }

        yield return new WorkUnit(UnitName, Work) { IsTrivial = true }
            .Reads([plan.Transects().Only<Transect>(), ground, .. years, .. years.Select(year => year.BeyondEndsInput), .. auxiliary])
            .With("plan", request)
            .With("the stored plans' frames", stored.Select(year => (year.Key, year.Value.Select(one => one.FrameHash).Distinct())));
    }

    public override IEnumerable<string> Summarise(PlanContext plan) => [plan.Result(StageName, UnitName).Get<string>(AdviceValue)];

    private static void WarnOfOtherFrames(UnitContext unit, Dictionary<int, List<PlannedLines>> stored, SamplingFrame frame)
    {
        var frameHash = frame.Hash();
        foreach (var (year, _) in stored.Where(year => !year.Value.Exists(plan => plan.Fits(frameHash))))
        {
            unit.Warn(
                $"The plan of {year}, and any estimate from it, was made on another frame: its transect numbers are not those of the "
                + $"table transect. If only its lines were flown, list {year} in sampling.sampled_years.");
        }
    }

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
        foreach (var warning in flight.Warnings)
        {
            unit.Warn($"The plan for {flight.Summary.Year}: {warning}");
        }

        unit.Set(AdviceValue, Advice(flight));
    }

    private static string Advice(FlightPlan flight)
    {
        var summary = flight.Summary;
        var expected = "";
        var worst = flight.Errors.Where(agent => agent.PlannedFor).Max(agent => agent.RelativeError);
        if (summary.SampleSize < summary.FrameSize && worst is { } error)
        {
            var measure = summary.Measure == DamageMeasure.FootprintHa ? "" : $" on the {summary.Measure.Words}";
            expected = $", with an expected error of {error:0.0%}{measure} ({Cautions.Margin(error)})";
        }

        return $"For {summary.Year}, fly {summary.SampleSize} of {summary.FrameSize} transects, saving {summary.SavingShare:0%}"
            + $"{expected}. `adspipe plan` writes the lines.";
    }
}
