using AdsPipeline.Engine.Scheduling;

namespace AdsPipeline.Engine.Configuration;

/// <summary>The keys at the top of pipeline.yaml that the engine itself reads. A pipeline derives its own from it.</summary>
internal record RunSettings
{
    [Setting("The folder for results and work files.")]
    public string Output { get; init; } = "out";

    [Setting("The seed of every random draw.")]
    public long Seed { get; init; } = 1;

    [Setting("Seconds to wait for another run, or for a program that has the database open, before exiting 75.", Min = 0, Max = 86_400)]
    public double LockWaitS { get; init; } = 30;

    [Setting("The memory that a run may use, in MB; by default three quarters of what the machine or its container allows. "
        + "Fewer work units run at once to stay within it. It changes no result.", Min = MemoryBudget.LeastMb)]
    public int? MemoryMb { get; init; }

    /// <summary>The form in which a run records them, which must be understood without the files that they name.</summary>
    public virtual RunSettings AsStored(PipelineConfig config) => this;

    /// <summary>Problems with the files that any section names. Asked even when other keys are wrong.</summary>
    public virtual IEnumerable<(string Key, string Problem)> CheckSources(IReadOnlyList<(string Key, DataSource Source)> sources) => [];
}
