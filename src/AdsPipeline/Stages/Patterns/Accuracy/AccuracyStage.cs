using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Sources;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Stages.Patterns.Accuracy;

/// <summary>Compares aerial counts with field counts, Nelson, Boots and Wulder (2006).</summary>
internal sealed class AccuracyStage : Stage
{
    public const string StageName = "accuracy";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [FetchStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(AccuracySettings)];

    public override IReadOnlyList<Type> Tables =>
    [
        typeof(FieldPair), typeof(AccuracySummary), typeof(AccuracyWithin), typeof(AccuracyCell), typeof(AccuracyClass),
        typeof(CountErrorFit),
    ];

    public override string? MissingInput(PipelineConfig config) =>
        config.Find<AccuracySettings>() is null ? "pipeline.yaml has no `accuracy` section" : null;

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (file, crs, isChosen) = (plan.File(plan.Config.Get<AccuracySettings>()), plan.Crs(), plan.Config.Project.Crs is not null);
        yield return new WorkUnit(StageName, unit => Assess(unit, file, crs, isChosen))
            .Reads(file).With("crs", (crs.Wkt, isChosen)).With("accuracy", file.Settings);
    }

    public override IEnumerable<string> Summarise(PlanContext plan)
    {
        var summary = plan.Rows<AccuracySummary>()[0];
        var within = plan.Rows<AccuracyWithin>();

        // Where sites have few trees, every count is within ten of the truth however wrong it is.
        yield return $"Accuracy: {AccuracyReport.Percent(within[0].Share)}% of {summary.Pairs:N0} aerial counts equal the field count, "
            + $"and {AccuracyReport.Percent(within[^1].Share)}% are within {within[^1].Trees} trees of it; "
            + $"the bias is {summary.Bias:+0.00;-0.00;0.00} trees a site.";
    }

    private static void Assess(UnitContext unit, SourceFile file, Crs crs, bool crsIsChosen)
    {
        using var source = unit.Open(file);
        var pairs = new PairsFile(OnlyTable(source));
        var report = new AccuracyReport(pairs.Counts);
        unit.Write(pairs.Located(crs, file.Settings.Crs is { } stated ? Crs.Parse(stated) : null, crsIsChosen));
        unit.Write([report.Summary]);
        unit.Write(report.Within);
        unit.Write(report.Cells);
        unit.Write(report.Classes);
        unit.Write(report.Fits);
        if (report.Summary.Note is { } note)
        {
            unit.Warn($"{file.Name}: {note}");
        }
    }

    private static string OnlyTable(OpenSource source)
    {
        var chosen = source.File.Settings.Layers;
        bool IsChosen(SourcePart part) => chosen.Count == 0 || chosen.Any(name => LocalPaths.Matches(name, Path.GetFileName(part.Name)));
        return source.Tables.FindAll(IsChosen) switch
        {
            [var only] => only.Path,
            // A table is known by its content, whatever its name ends in.
            [] when source.Vectors is [var other] && other.Path == source.File.Path => other.Path,
            _ => throw new InputException(
                $"{source.File.Name}: must hold one CSV, Excel or Parquet table. Choose among several with accuracy.layers."),
        };
    }
}

internal static class AccuracyResults
{
    /// <summary>The unit with the <see cref="FieldPair"/> rows, or null. A stage that asks lists `accuracy` in its Uses.</summary>
    public static UnitResult? FieldPairs(this PlanContext plan) =>
        plan.Ran(AccuracyStage.StageName) ? plan.Result(AccuracyStage.StageName, AccuracyStage.StageName) : null;
}
