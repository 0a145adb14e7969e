using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Stages.Preparation.Frame;

/// <summary>Fixes the extent and lays out the strips.</summary>
internal sealed class FrameStage : Stage
{
    public const string StageName = "frame";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [IngestStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(TransectSettings)];

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, crs) = (plan.Config.Get<TransectSettings>(), plan.Crs());
        var (studyArea, strips) = (plan.File(plan.Config.Project.StudyArea), plan.File(settings));
        var cover = studyArea is null && !settings.IsComplete ? DefaultCover(plan) : null;
        yield return new WorkUnit(StageName, unit => new FrameLayout(plan.Config, crs, unit).Write(studyArea, strips, cover))
            .Reads(studyArea, strips).With("crs", crs.Wkt).With("transects", settings)
            .With("study_area", plan.Config.Project.StudyArea).With("extent", cover);
    }

    /// <summary>
    /// The forest's extent, unless it is continental; else the surveys'. That is kept, so that a new year renumbers no transect,
    /// for as long as any survey still lies in it.
    /// </summary>
    private static DefaultExtent DefaultCover(PlanContext plan)
    {
        var crs = plan.Crs();
        if (plan.File(plan.Config.Find<ForestSettings>()) is { } forest
            && plan.Keep(StageName, "forest", ContentHash.OfParts([crs.Wkt, forest.Hash, Json.Write(forest.Settings)]),
                () => DefaultExtent.OfForest(forest, plan)) is { IsContinental: false } ofForest)
        {
            return ofForest;
        }

        var surveys = plan.Surveys();
        if (plan.IsDryRun && surveys.Count == 0)
        {
            throw new NotComputedException("ingest");
        }

        bool IsIn(DefaultExtent kept, SurveyYear survey) =>
            survey.Features().Any(feature => kept.Bounds.ToEnvelope().Intersects(feature.Geometry.EnvelopeInternal));
        var boxes = surveys.SelectMany(survey => survey.Features()).Select(feature => feature.Box);
        return plan.Keep(
            StageName, "surveys", crs.Wkt,
            () => DefaultExtent.OfFeatures([.. boxes], crs)
                ?? throw plan.Config.Error("damage", "the surveys have no features to place the transects by. Set `study_area`."),
            kept => surveys.OrderBy(survey => survey.Facts.Features).Any(survey => IsIn(kept, survey)));
    }
}

internal static class FrameResults
{
    public static StudyFrame Frame(this PlanContext plan) =>
        plan.Shared("frame", () => new StudyFrame(plan.Result(FrameStage.StageName, FrameStage.StageName)));
}
