using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Rasters;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Coverage;

namespace AdsPipeline.Stages.SurveyDesign.Auxiliary;

[Section("auxiliary", "Rasters that rise with one year's damage, such as satellite disturbance alerts, for the design assisted.")]
internal sealed class AuxiliarySettings : List<AuxiliarySource>;

/// <summary>One entry of `auxiliary`.</summary>
internal sealed record AuxiliarySource : RasterSettings
{
    [Setting(
        "The year whose damage it shows. Later rasters of the same year fill the gaps of earlier ones.",
        Min = SurveySource.FirstYear,
        Max = SurveySource.LastYear)]
    public required int Year { get; init; }
}

/// <summary>Reduces each year's auxiliary raster to one value for each transect.</summary>
internal sealed class AuxiliaryStage : Stage
{
    public const string StageName = "auxiliary";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [CoverageStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(AuxiliarySettings)];

    public override IReadOnlyList<Type> Tables => [typeof(TransectAuxiliary)];

    public override string? MissingInput(PipelineConfig config) =>
        config.Find<AuxiliarySettings>() is { Count: > 0 } ? null : "the configuration has no `auxiliary`";

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var study = plan.Frame();
        var frame = plan.SampledFrame();
        var ground = plan.Ground();
        return plan.Config.Get<AuxiliarySettings>().GroupBy(source => source.Year).OrderBy(year => year.Key).Select(year =>
        {
            List<SourceFile> files = [.. year.Select(source => plan.File(source))];
            return new WorkUnit(year.Key, unit => Write(unit, year.Key, files, study.Crs, ground.Cells(), frame.Value))
                .Reads([.. files, study, ground, plan.Transects().Only<Transect>()])
                .With("auxiliary", year.ToList());
        });
    }

    private static void Write(UnitContext unit, int year, List<SourceFile> files, Crs crs, GroundGrid ground, SamplingFrame frame)
    {
        var values = new float[ground.Shares.Length];
        Array.Fill(values, float.NaN);
        foreach (var file in files)
        {
            using var raster = new UserRaster(unit, file);
            var read = raster.Read(ground.Grid, crs, Resampling.Average);
            for (var cell = 0; cell < values.Length; cell++)
            {
                if (float.IsNaN(values[cell]) && float.IsFinite(read[cell]))
                {
                    values[cell] = read[cell];
                }
            }
        }

        var evidence = new RasterEvidence(ground, frame, values);
        var names = string.Join(", ", files.Select(file => file.Name));
        if (evidence.Problem is { } problem)
        {
            unit.Warn($"The auxiliary raster for {year} ({names}) is not used, because it {problem}");
            return;
        }

        var rows = evidence.Rows(year);
        unit.Write(rows);
        if (AuxiliaryYear.Of(rows, frame)[0].GapNote() is { } note)
        {
            unit.Warn(note);
        }
    }
}

internal static class AuxiliaryResults
{
    /// <summary>Each year's unit, with its <see cref="TransectAuxiliary"/> rows. A stage that asks lists `auxiliary` in its Uses.</summary>
    public static IReadOnlyList<UnitResult> AuxiliaryYears(this PlanContext plan) => plan.Results(AuxiliaryStage.StageName);
}
