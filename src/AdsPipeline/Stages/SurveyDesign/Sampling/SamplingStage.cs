using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Coverage;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

/// <summary>Simulates the sampling designs on each year, then summarises them over the years.</summary>
internal sealed class SamplingStage : Stage
{
    public const string StageName = "sampling";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(SamplingSettings)];

    public override IReadOnlyList<Type> Tables =>
    [
        typeof(SamplingSimulation), typeof(SamplingDistribution), typeof(SamplingFriedman), typeof(SamplingSummary),
        typeof(SamplingSkipped), typeof(SamplingErrorCurve), typeof(OptimalSampleSize), typeof(JointSampleSize),
        typeof(DesignCostAdvantage),
    ];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanSummary];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var settings = plan.Config.Get<SamplingSettings>() with { SampledYears = [], CensusYears = [] };
        var (simulation, transects, years) = (new YearSimulation(settings, plan.Config.Seed), plan.Transects(), plan.CoveredYears());
        var frame = new Lazy<SamplingFrame>(() => SamplingFrame.Of(transects.Rows<Transect>(), crsWkt: null));
        var yearsUsed = settings.Designs.Any(SamplingDesigns.UsesHistory) ? DamageHistory.YearsUsed : 0;
        return years.Select(year =>
        {
            var earlier = years.Where(other => other.Year < year.Year && other.IsHistory).TakeLast(yearsUsed).ToList();
            void Work(UnitContext unit) =>
                Write(unit, simulation.Run(frame.Value, year.Series(), earlier.ConvertAll(past => past.Series()), unit.Parallel));
            return new WorkUnit(year.Year, Work)
                .Reads([year, transects.Only<Transect>(), .. earlier]).With("sampling", settings).With("seed", plan.Config.Seed);
        });
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        if (plan.Writers(TableDefinition.Of<SamplingSkipped>()) is [.., var latest])
        {
            var reason = latest.Rows<SamplingSkipped>()[^1].Reason;
            yield return $"Some designs or sizes were not simulated (in {latest.Year}: {reason}). See sampling_skipped.";
        }
    }

    private static IEnumerable<WorkUnit> PlanSummary(PlanContext plan) =>
    [
        new WorkUnit("summary", unit => unit.Write(SummaryOverYears.Of(plan.Rows<SamplingSimulation>()))) { IsTrivial = true }
            .Reads(plan.Results(StageName).Select(year => year.Only<SamplingSimulation>())),
    ];

    private static void Write(UnitContext unit, YearRows rows)
    {
        unit.Write(rows.Simulations);
        unit.Write(rows.Distributions);
        unit.Write(rows.FriedmanTests);
        unit.Write(rows.Skipped);
        unit.Write(rows.Curves);
        unit.Write(rows.Optima);
        unit.Write(rows.JointOptima);
        unit.Write(rows.Advantages);
    }
}
