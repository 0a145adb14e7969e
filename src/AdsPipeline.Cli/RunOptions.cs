using System.CommandLine;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Cli;

/// <summary>The options that shape a run.</summary>
internal sealed class RunOptions
{
    private readonly ProjectOptions project;
    private readonly Option<string[]> stages =
        new("--stages") { Description = "Only these stages, with what they need.", HelpName = "a,b" };
    private readonly Option<string[]> force =
        new("--force") { Description = "Compute a stage again even if it is current; may be repeated.", HelpName = "STAGE" };
    private readonly Option<int?> threads =
        new("--threads") { Description = "Threads to use; all cores by default. Results do not depend on it.", HelpName = "N" };
    private readonly Option<bool> offline = new("--offline") { Description = "Use the files that were downloaded before, and no network." };
    private readonly Option<string> executor =
        new Option<string>("--executor") { Description = "Where work units are computed; local by default." }
        .AcceptOnlyFromAmong("local", "slurm");

    public RunOptions(Command command)
    {
        project = new ProjectOptions(command);
        foreach (var option in new Option[] { stages, force, threads, offline, executor })
        {
            command.Add(option);
        }
    }

    /// <summary>Reads the configuration afresh.</summary>
    public RunRequest Request(ParseResult parsed) => project.Request(parsed) with
    {
        Stages = Split(parsed.GetValue(stages)),
        Force = Split(parsed.GetValue(force)),
        Offline = parsed.GetValue(offline),
        Executor = parsed.GetValue(executor) == "slurm" ? Executor.Slurm : Executor.Local,
        Threads = (parsed.GetValue(threads) ?? Environment.ProcessorCount) is >= 1 and <= 1024 and var count
            ? count
            : throw new InputException("--threads: must be from 1 to 1024."),
    };

    private static string[] Split(string[]? lists) =>
        [.. (lists ?? []).SelectMany(
            list => list.ToLowerInvariant().Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))];
}
