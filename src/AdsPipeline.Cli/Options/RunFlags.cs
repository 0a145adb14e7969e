using System.CommandLine;
using AdsPipeline.Engine.Scheduling;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Cli.Options;

/// <summary>The options that shape a run.</summary>
internal sealed class RunFlags
{
    private readonly ProjectOptions project;
    private readonly TextFlag stages = new("--stages", "a,b", "Only these stages, with what they need.");
    private readonly TextFlag force = new("--force", "STAGE", "Compute a stage again even if it is current; may be repeated.");
    private readonly Flag<int> threads = CommonFlags.Threads();
    private readonly Flag<int> memory =
        new("--memory-mb", "MB", new("The memory that the run may use, in place of `memory_mb`.") { Min = MemoryBudget.LeastMb });
    private readonly Option<bool> offline = new("--offline") { Description = "Use the files that were downloaded before, and no network." };
    private readonly Flag<Executor> executor = new("--executor", "local|slurm", new("Where work units are computed; local by default."));

    public RunFlags(Command command)
    {
        project = new ProjectOptions(command);
        foreach (var option in new Option[] { stages, force, threads, memory, offline, executor })
        {
            command.Add(option);
        }
    }

    /// <summary>Reads the configuration afresh.</summary>
    public RunRequest Request(ParseResult parsed) => project.Request(parsed) with
    {
        Stages = Array.ConvertAll(stages.List(parsed), name => name.ToLowerInvariant()),
        Force = Array.ConvertAll(force.List(parsed), name => name.ToLowerInvariant()),
        Offline = parsed.GetValue(offline),
        Executor = executor.Value(parsed) ?? Executor.Local,
        Threads = threads.Value(parsed) ?? Environment.ProcessorCount,
        MemoryMb = memory.Value(parsed),
    };
}
