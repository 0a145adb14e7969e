using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Patterns.Landscape;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>Rates the stands and resamples the user's rasters once, then gives each survey year, and the coming one, its risk.</summary>
internal sealed class RiskStage : Stage
{
    public const string StageName = "risk", RowsValue = "rows";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [FrameStage.StageName];

    public override IReadOnlyList<string> Uses => [LandscapeStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(RiskSettings)];

    public override IReadOnlyList<Type> Tables => [typeof(RiskSummary)];

    public override IReadOnlyList<Func<PlanContext, IEnumerable<WorkUnit>>> Phases => [Plan, PlanYears];

    public override string? MissingInput(PipelineConfig config) => config.Get<RiskSettings>() is { IsModelled: false, Rasters: [] }
        ? "pipeline.yaml has neither risk.stands with a variant to model nor risk.rasters"
        : null;

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, frame, grid) = (plan.Config.Get<RiskSettings>(), plan.Frame(), GridOf(plan));
        if (settings.IsModelled && plan.Landscape() is { } landscape)
        {
            yield return new WorkUnit(StandRating.UnitName, unit => new StandRating(plan.Config, landscape, grid, frame.Crs, unit).Write())
                .Reads(frame, landscape).With("grid", grid)
                .With("risk", (settings.Variant, settings.LocationFactor, settings.Stands!.Assume));
        }

        foreach (var source in settings.Rasters)
        {
            var file = plan.File(source);
            yield return new WorkUnit(SuppliedRisk.UnitName(source), unit => SuppliedRisk.Resample(unit, file, grid, frame.Crs))
                .Reads(frame, file).With("grid", grid).With("risk.rasters", source);
        }
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var rows = plan.Rows<RiskSummary>();
        foreach (var row in rows.Where(row => row.Year == rows[^1].Year && row.ConditionedOn == RiskBasis.ModelledRisk))
        {
            yield return $"Risk of {row.Agent} in {row.Year}: {row.AtRiskHa:N0} ha, with a mean of {row.MeanRisk:0.0#} "
                + $"and a peak of {row.MaxRisk:0.0#} out of 100.";
        }

        // Most notes hold for many years, so each sentence is said once.
        var sentences = rows
            .SelectMany(row => (row.Note?.TrimEnd('.').Split(". ") ?? []).Select(text => (row.Agent, Text: text, row.Year)));
        foreach (var same in sentences.GroupBy(sentence => (sentence.Agent, sentence.Text), sentence => sentence.Year))
        {
            var years = same.Count() > 3 ? $"{same.Count()} years" : string.Join(", ", same);
            yield return $"Risk of {same.Key.Agent} in {years}: {same.Key.Text}.";
        }
    }

    private static Grid GridOf(PlanContext plan) => plan.Frame().GridOf(plan.Config.Get<DensitySettings>().CellM);

    private static IEnumerable<WorkUnit> PlanYears(PlanContext plan)
    {
        var years = plan.Surveys().Select(survey => survey.Year).ToList();
        return years.Concat(years.TakeLast(1).Select(last => last + 1)).Select(year => PlanYear(plan, year));
    }

    private static WorkUnit PlanYear(PlanContext plan, int year)
    {
        var (settings, frame, grid) = (plan.Config.Get<RiskSettings>(), plan.Frame(), GridOf(plan));
        var supplied = settings.Rasters.Where(raster => (raster.Year ?? year) == year).OrderBy(raster => raster.Year is null)
            .DistinctBy(raster => raster.Agent)
            .ToDictionary(raster => raster.Agent, raster => plan.Result(StageName, SuppliedRisk.UnitName(raster)));
        var beetle = plan.Config.Agents
            .FirstOrDefault(agent => settings.IsModelled && agent.Name == settings.Agent && !supplied.ContainsKey(agent.Name));
        var (rated, landscape) = beetle is null ? default : (plan.Result(StageName, StandRating.UnitName), plan.Landscape());
        var before = plan.Surveys().FirstOrDefault(survey => beetle is not null && survey.Year == year - 1);
        void Work(UnitContext unit)
        {
            List<RiskSummary> rows = [.. supplied.Select(raster => SuppliedRisk.Publish(unit, raster.Value, raster.Key, year, grid))];
            if (beetle is not null)
            {
                var infestation = before is null ? null : new Infestation(before, beetle, settings.TreesPerHa, grid);
                rows.Insert(0, new ModelledYear(year, settings, infestation, grid, frame.Crs, unit).Write(rated, landscape!));
            }

            unit.Write(rows);
            unit.Set(RowsValue, rows);
        }

        return new WorkUnit(year, Work).Reads([frame, rated, landscape, before, .. supplied.Values]).With("grid", grid)
            .With("risk", beetle is null ? null : (beetle, settings.PressureFloor, settings.TreesPerHa, settings.Stands!.Year));
    }
}
