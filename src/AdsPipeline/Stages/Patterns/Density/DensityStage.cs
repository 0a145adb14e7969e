using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Patterns.Accuracy;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Stages.Patterns.Density;

/// <summary>Kernel density of each year's damage, Nelson, Boots and Wulder (2006).</summary>
internal sealed class DensityStage : Stage
{
    public const string StageName = "density";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [FrameStage.StageName];

    public override IReadOnlyList<string> Uses => [AccuracyStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(DensitySettings)];

    public override IReadOnlyList<Type> Tables =>
    [
        typeof(DensitySummary), typeof(DamageCore),
        typeof(DensityUncertainty), typeof(DensityFieldCell), typeof(DensityFieldComparison),
    ];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (config, frame, settings) = (plan.Config, plan.Frame(), plan.Config.Get<DensitySettings>());
        var isUncertain = settings.Uncertainty is not null;
        var pairs = isUncertain ? plan.FieldPairs() : null;
        var arenas = new ArenaPool();
        void Run(SurveyYear survey, UnitContext unit) => arenas.Use(arena => new YearDensity(survey, frame, config, arena, unit)
            .Write(isUncertain ? new(survey.Year, config, frame.Crs, pairs?.Rows<FieldPair>(), unit) : null));
        return plan.Surveys().Select(survey => new WorkUnit(survey.Year, unit => Run(survey, unit))
            .Reads(survey, frame, pairs?.Only<FieldPair>())
            .With("density", settings).With("agents", config.Agents).With("seed", isUncertain ? config.Seed : null));
    }

    public override MemoryNeed? UnitMemory(PlanContext plan)
    {
        const double BytesPerFeature = 3000;

        // A tile is held whole, though kernels reach only part of it.
        const double HeldPerReached = 4;

        var settings = plan.Config.Get<DensitySettings>();
        var size = SurfaceSize.Of(plan.Frame(), plan.Surveys(), settings);
        var surfaces = settings.Uncertainty is null ? 1 : 6;
        var values = (surfaces * Math.Min(size.Cells, HeldPerReached * size.ReachedCells)) + (settings.EdgeCorrection ? size.Cells : 0);
        return new((sizeof(float) * values) + (BytesPerFeature * size.Features), SurfaceSize.Remedy);
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var cores = plan.Results(StageName)[^1].Rows<DamageCore>().FindAll(core => core.Agent == Agent.All.Name);
        if (cores is [var first, ..])
        {
            var pieces = cores.Count == 1 ? "one piece" : $"{cores.Count:N0} pieces";
            var damage = first.Basis == CoreBasis.Trees ? "counted trees" : "mapped footprint";
            var share = cores.Sum(core => core.Share);

            // Only the whole reads as 100.
            var percent = share > 1 - 1e-9 ? 100 : Math.Min(99, Math.Round(share * 100));
            yield return $"Damage core in {first.Year}: {cores.Sum(core => core.AreaHa):N0} ha in {pieces}, with {percent}% of the {damage}.";
        }
    }
}
