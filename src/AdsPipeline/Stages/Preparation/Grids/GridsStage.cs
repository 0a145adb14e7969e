using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Areas;
using AdsPipeline.Model.Project;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Stages.Preparation.Transects;

namespace AdsPipeline.Stages.Preparation.Grids;

/// <summary>Lays out the analysts' grid, measures each year on it, and then writes what spans the years.</summary>
internal sealed class GridsStage : Stage
{
    public const string StageName = "grids", LayoutUnit = "layout", GridValue = "grid";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [TransectsStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(GridSettings)];

    public override IReadOnlyList<Type> Tables => [typeof(CellDamage)];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanYears, PlanAgents];

    public override MemoryNeed UnitMemory(PlanContext plan) => OverlayMemory.Of(plan.ShapeYears());

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var settings = plan.Config.Get<GridSettings>();
        var frame = plan.Frame();
        var like = plan.File(settings.Like);
        var years = plan.ShapeYears();
        var reach = years.ConvertAll(year => year.Reach);
        var cubeLayers = years.Count * plan.Config.Agents.Count * settings.Formats.Except([GridFormat.Geotiff]).Count();
        void Work(UnitContext unit)
        {
            var layout = new GridLayout(plan.Config, frame, reach, cubeLayers);
            var grid = like is null ? layout.Own(settings.CellM ?? GridSettings.DefaultCellM) : layout.Like(unit, like, settings.Crop);
            unit.Set(GridValue, grid);
        }

        yield return new WorkUnit(LayoutUnit, Work) { IsTrivial = true }
            .Reads(frame, like).Reads(years).With("grid", settings);
    }

    private static IEnumerable<WorkUnit> PlanYears(PlanContext plan)
    {
        var grid = plan.DamageGrid();
        var crs = plan.Frame().Crs;
        var withRasters = plan.Config.Get<GridSettings>().Formats.Contains(GridFormat.Geotiff);
        var surveys = plan.Surveys().ToDictionary(survey => survey.Year);
        foreach (var year in plan.ShapeYears())
        {
            var survey = surveys[year.Year];
            void Work(UnitContext unit) =>
                new YearGridding(unit, year.Year, grid, crs).Write(year.Load(), survey.Surveyed(), withRasters);

            yield return new WorkUnit(year.Year, Work).Reads(year, survey)
                .With("grid", grid).With("crs", crs.Wkt).With("grid.formats", withRasters);
        }
    }

    private static IEnumerable<WorkUnit> PlanAgents(PlanContext plan)
    {
        var grid = plan.DamageGrid();
        var years = plan.GridYears();
        foreach (var format in plan.Config.Get<GridSettings>().Formats.Distinct())
        {
            foreach (var agent in plan.Config.Agents.Select(agent => agent.Name))
            {
                var unit = format == GridFormat.Geotiff
                    ? new WorkUnit($"history_{agent}", unit => new GridFiles(unit, grid, agent).WriteHistory(years))
                    : new WorkUnit($"{format.ToString().ToLowerInvariant()}_{agent}", unit => new GridFiles(unit, grid, agent).WriteCube(years, format));
                yield return unit.Reads(years).With("grid", grid).With("agent", agent);
            }
        }
    }
}

internal static class GridResults
{
    /// <summary>The grid of cell_damage and rasters/damage. With grid.like it may not be in the project's system.</summary>
    public static RasterGrid DamageGrid(this PlanContext plan) =>
        plan.Result(GridsStage.StageName, GridsStage.LayoutUnit).Get<RasterGrid>(GridsStage.GridValue);

    /// <summary>Earliest first.</summary>
    public static IReadOnlyList<YearCells> GridYears(this PlanContext plan) =>
        [.. plan.Results(GridsStage.StageName).Where(result => result.Year is not null).Select(result => new YearCells(result))];
}
