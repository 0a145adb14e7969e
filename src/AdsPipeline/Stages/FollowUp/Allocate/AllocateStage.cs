using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Trees;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Stages.FollowUp.Allocate;

/// <summary>Plans a three-stage loss survey from a pilot, and draws its photo plots from the mapped mortality.</summary>
internal sealed class AllocateStage : Stage
{
    public const string StageName = "allocate", SheetFile = "allocate/photo_plots.csv", MapFile = "allocate/photo_plots.gpkg";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [IngestStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(AllocateSettings)];

    public override IReadOnlyList<Type> Tables =>
        [typeof(ThreeStageEstimateRow), typeof(ThreeStageAllocationRow), typeof(ThreeStageSimulationRow), typeof(PhotoPlotRow)];

    public override string? MissingInput(PipelineConfig config) =>
        config.Find<AllocateSettings>() is null ? "pipeline.yaml has no `allocate` section" : null;

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, seed) = (plan.Config.Get<AllocateSettings>(), plan.Config.Seed);
        var pilot = plan.File(settings.Pilot);
        if (pilot is not null || settings.RelativeVariances.Count > 0)
        {
            yield return new WorkUnit("allocation", unit => Allocate(unit, pilot, settings, seed))
                .Reads(pilot).With(StageName, settings with { Draw = null }).With("seed", seed);
        }

        if (settings.Draw is { } draw)
        {
            var survey = plan.ChooseSurvey(draw.Year, "allocate.draw.year");
            var agent = plan.Config.Agents.First(known => known.Name == draw.Agent);
            List<DrawnPlot> Plots(UnitContext unit) =>
                PhotoFrame.Draw(TreeMap.OfSurvey(plan.Crs(), survey, agent), draw, settings.PlotAcres, seed, unit.Warn);
            yield return new WorkUnit("photo plots", unit => WritePlots(unit, Plots(unit), survey.Year, agent.Name, plan.Crs()))
                .Reads(survey).With("draw", draw).With("plot_acres", settings.PlotAcres).With("agent", agent)
                .With("crs", plan.Crs().Wkt).With("seed", seed);
        }
    }

    public override IEnumerable<string> Summarise(PlanContext plan) => plan.Rows<ThreeStageEstimateRow>()
        .Where(row => row is { Stratum: PlotSheet.AllStrata, PercentSe: not null })
        .Select(row => $"The pilot survey estimates {row.Total:N0} dead trees, with a standard error of {row.PercentSe:0.#}%.");

    private static void WritePlots(UnitContext unit, List<DrawnPlot> plots, int year, string agent, Crs crs)
    {
        var sheet = PhotoFrame.Sheet(plots);
        RowWriter.WriteCsvFile(unit.PublishedFile(SheetFile), sheet.Columns, sheet.Rows);
        PhotoFrame.WriteMap(unit.PublishedFile(MapFile), crs, plots);
        unit.Write(plots.Select(plot => new PhotoPlotRow(
            year, agent, plot.Stratum, plot.FramePlots, plot.Name, plot.TreesPerAcre, Wkb.Write(Wkb.Factory.ToGeometry(plot.Square)))));
    }

    private static void Allocate(UnitContext unit, SourceFile? pilot, AllocateSettings settings, long seed)
    {
        using var source = pilot is null ? null : unit.Open(pilot);
        var model = source is null
            ? SurveyModel.FromComponents(settings)
            : SurveyModel.FromPilot(source.Tables is [var table] ? table.Path : pilot!.Path, settings, unit.Warn);
        var plan = SurveyPlan.Optimise(model, settings);
        unit.Write(model.Estimates);
        unit.Write(plan.Rows);
        unit.Write(plan.Simulate(settings.Replicates, seed, unit.Parallel, unit.Warn));
    }
}
