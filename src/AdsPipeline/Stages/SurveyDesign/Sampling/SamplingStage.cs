using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Auxiliary;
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

    public override IReadOnlyList<string> Uses => [AuxiliaryStage.StageName];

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
        var settings = plan.Config.Get<SamplingSettings>() with { SampledYears = [], CensusYears = [], Measure = plan.Measure() };
        settings = plan.Ran(AuxiliaryStage.StageName) ? settings.WithAssisted() : settings;
        var simulation = new YearSimulation(settings, plan.Config.Seed);
        var frame = plan.SampledFrame();
        var years = plan.CoveredYears();
        var surveys = settings.Designs.Any(SamplingDesigns.UsesHistory) ? years.FindAll(year => !year.IsSample) : [];
        var rasters = settings.Designs.Any(SamplingDesigns.UsesAuxiliary) ? plan.AuxiliaryYears() : [];
        return years.Select(year =>
        {
            var earlier = DamageHistory.Recent(surveys.FindAll(past => past.Year < year.Year), past => !past.IsHistory);
            var raster = rasters.FirstOrDefault(one => one.Year == year.Year);
            void Work(UnitContext unit)
            {
                var auxiliary = AuxiliaryYear.Of(raster?.Rows<TransectAuxiliary>() ?? [], frame.Value).FirstOrDefault();
                var pasts = earlier.ConvertAll(past => past.Series());
                Write(unit, simulation.Run(frame.Value, year.Series(), pasts, unit.Parallel, auxiliary));
            }

            return new WorkUnit(year.Year, Work)
                .Reads([year, plan.Transects().Only<Transect>(), raster, .. earlier])
                .With("sampling", settings)
                .With("seed", plan.Config.Seed);
        });
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        if (plan.Measure() != DamageMeasure.FootprintHa)
        {
            yield return $"Sampling designs and the plan measure {plan.Measure().Words}; `sampling.measure` chooses.";
        }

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
