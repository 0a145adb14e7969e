using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Stages.Preparation.Forest;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.Patterns.Autocorrelation;

/// <summary>Lays out the coarse grid, then tests each year's damage for pattern along the transects and on that grid.</summary>
internal sealed class PatternsStage : Stage
{
    public const string StageName = "patterns";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [TransectsStage.StageName];

    public override IReadOnlyList<string> Uses => [ForestStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(PatternSettings)];

    public override IReadOnlyList<Type> Tables =>
        [typeof(TransectPattern), typeof(ForestTypePattern), typeof(TransectLocalPattern), typeof(PatternCell), typeof(CellLocalPattern)];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanYears];

    public override MemoryNeed UnitMemory(PlanContext plan) => OverlayMemory.Of(plan.ShapeYears());

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (frame, forest, grid) = (plan.Frame(), plan.Forest(), GridOf(plan));
        yield return new WorkUnit(CoarseGrid.UnitName, unit => CoarseGrid.Write(unit, grid, frame, forest))
            .Reads(frame, forest).With("patterns.cell_m", grid);
    }

    private static Grid GridOf(PlanContext plan) => CoarseGrid.Choose(plan.Config, plan.Frame());

    private static IEnumerable<WorkUnit> PlanYears(PlanContext plan)
    {
        var (config, grid, cells) = (plan.Config, GridOf(plan), plan.Result(StageName, CoarseGrid.UnitName));
        foreach (var survey in plan.Surveys())
        {
            var transects = plan.Result(TransectsStage.StageName, survey.Year);
            var shapes = new YearShapes(transects);
            void Work(UnitContext unit)
            {
                var patterns = new YearPatterns(survey, config, unit);
                var damage = transects.Rows<TransectDamage>();
                var types = transects.Rows<DamageByForestType>().Where(row => row.Agent == Agent.All.Name);
                patterns.WriteTransects(damage);
                patterns.WriteForestTypes(damage, types, transects.Rows<TransectForestType>());
                patterns.WriteCells(grid, cells.Get<int[]>(CoarseGrid.CellsValue), shapes.Load());
            }

            yield return new WorkUnit(survey.Year, Work).Reads(survey, shapes, transects.Only<TransectDamage>(), cells)
                .Reads(transects.Only<DamageByForestType>(), transects.Only<TransectForestType>())
                .With("patterns", config.Get<PatternSettings>()).With("agents", config.Agents).With("seed", config.Seed);
        }
    }
}
