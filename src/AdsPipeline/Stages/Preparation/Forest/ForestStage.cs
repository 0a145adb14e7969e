using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Preparation.Frame;

namespace AdsPipeline.Stages.Preparation.Forest;

/// <summary>Rasterizes forest cover over the frame's extent, Ha (2015), chapter 2.</summary>
internal sealed class ForestStage : Stage
{
    public const string StageName = "forest";

    public override string Name => StageName;

    public override IReadOnlyList<string> Needs => [FrameStage.StageName];

    public override IReadOnlyList<Type> Settings => [typeof(ForestSettings)];

    public override string? MissingInput(PipelineConfig config) =>
        config.Find<ForestSettings>() is null ? "the configuration has no `forest`" : null;

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var (settings, frame) = (plan.Config.Get<ForestSettings>(), plan.Frame());
        var file = plan.File(settings);
        yield return new WorkUnit(StageName, unit => new ForestRasterization(plan.Config, frame, unit).Write(file))
            .Reads(file, frame).With("forest", settings);
    }
}

internal static class ForestResults
{
    /// <summary>Null without forest cover. A stage that asks lists `forest` in its Uses.</summary>
    public static ForestMask? Forest(this PlanContext plan) => plan.Ran(ForestStage.StageName)
        ? plan.Shared("forest", () => new ForestMask(plan.Result(ForestStage.StageName, ForestStage.StageName)))
        : null;
}
