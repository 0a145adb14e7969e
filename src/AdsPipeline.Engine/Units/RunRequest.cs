using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Sources;

namespace AdsPipeline.Engine.Units;

internal enum Executor
{
    Local,
    Slurm,
}

internal sealed record RunRequest(PipelineConfig Config, OutputFolder Output)
{
    /// <summary>Only these, with what they need. Empty for every stage that has its inputs.</summary>
    public IReadOnlyList<string> Stages { get; init; } = [];

    /// <summary>Stages whose units are computed even if they are current.</summary>
    public IReadOnlyList<string> Force { get; init; } = [];

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>In place of the configuration's `memory_mb`.</summary>
    public int? MemoryMb { get; init; }

    /// <summary>Use what was downloaded before, and touch no network.</summary>
    public bool Offline { get; init; }

    public Executor Executor { get; init; }

    /// <summary>The --set values that the configuration was read with.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    public TimeSpan LockWait => TimeSpan.FromSeconds(Config.Run.LockWaitS);

    public MemoryBudget Budget => MemoryBudget.Of(MemoryMb ?? Config.Run.MemoryMb);

    /// <summary>An empty plan, with the choices of earlier runs apart from those of a forced stage.</summary>
    public PlanContext Plan(StageGraph graph, IReadOnlyList<SourceFile> sources, OutputState state, bool isDryRun)
    {
        var kept = state.Kept.Where(choice => !Force.Contains(OutputState.StageOf(choice.Key))).ToDictionary();
        return new PlanContext(graph, Config, Output, sources, kept) { IsDryRun = isDryRun, LostChoices = [.. state.LostChoices.Except(Force)] };
    }
}

/// <param name="Seconds">Its share of the elapsed time.</param>
/// <param name="PeakMemoryMb">The process's greatest resident memory while the stage ran.</param>
internal sealed record StageOutcome(string Stage, int UnitsRun, int UnitsReused, double Seconds, double PeakMemoryMb)
{
    public static StageOutcome Of(string stage, int unitsRun, int unitsReused, StageMeter meter)
    {
        var (seconds, peakMemoryMb) = meter.Take(stage);
        return new(stage, unitsRun, unitsReused, seconds, peakMemoryMb);
    }
}

internal sealed record RunWarning(int? Year, string Text);

/// <param name="Findings">The stages' own lines on what was read and found.</param>
internal sealed record RunOutcome(
    int RunId, IReadOnlyList<StageOutcome> Stages, IReadOnlyList<string> Findings, IReadOnlyList<RunWarning> Warnings)
{
    public int UnitsRun => Stages.Sum(stage => stage.UnitsRun);

    public int UnitsReused => Stages.Sum(stage => stage.UnitsReused);
}
