using System.ComponentModel;
using System.Diagnostics;

namespace AdsPipeline.Engine.Slurm;

/// <param name="Cluster">Set when sbatch was given --clusters. Other commands must then name it too, or they ask the local one.</param>
internal sealed record JobId(string Number, string? Cluster)
{
    public string[] ClusterOption => Cluster is null ? [] : [$"--clusters={Cluster}"];

    /// <summary>Reads "4711" or "4711;cluster" from the last line that has either, since sites add lines of their own.</summary>
    public static JobId? Parse(string output) => output.Split('\n')
        .Select(line => line.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        .Where(parts => parts.Length is 1 or 2 && parts[0].All(char.IsAsciiDigit))
        .Select(parts => new JobId(parts[0], parts.ElementAtOrDefault(1)))
        .LastOrDefault();

    public override string ToString() => Cluster is null ? Number : $"{Number} on {Cluster}";
}

/// <summary>Slurm's own commands.</summary>
internal static class SlurmClient
{
    private static readonly string[] EndStates =
        ["COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "BOOT_FAIL", "DEADLINE", "SPECIAL_EXIT"];

    public static bool HasEnded(string state) => EndStates.Contains(state);

    public static async Task<JobId> SubmitAsync(IEnumerable<string> arguments, IReadOnlyDictionary<string, string> environment)
    {
        var (code, output, error) = await CallAsync("sbatch", ["--parsable", .. arguments], environment);
        return code == 0 && JobId.Parse(output) is { } job ? job
            : error.Contains("Unable to contact", StringComparison.Ordinal) || error.Contains("timed out", StringComparison.Ordinal)
                ? throw new TryLaterException($"Slurm does not answer: {error.Trim()}")
                : throw new InputException($"Slurm refused the job: {error.Trim()}\nCheck the `slurm` section of the configuration.");
    }

    /// <summary>The state of each task that Slurm still remembers; null if it does not answer.</summary>
    public static async Task<Dictionary<int, string>?> StatesAsync(JobId job)
    {
        var (code, output, error) = await CallAsync(
            "squeue", [.. job.ClusterOption, "--noheader", "--array", "--states=all", $"--jobs={job.Number}", "--format=%K %T"]);
        if (code != 0)
        {
            return error.Contains("Invalid job id", StringComparison.Ordinal) ? [] : null;
        }

        var states = new Dictionary<int, string>();
        foreach (var line in output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            if (line.Split(' ') is [var task, var state] && int.TryParse(task, out var index))
            {
                states[index] = state;
            }
        }

        return states;
    }

    public static Task CancelAsync(JobId job) => CallAsync("scancel", [.. job.ClusterOption, job.Number]);

    private static async Task<(int Code, string Output, string Error)> CallAsync(
        string command, IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(command, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        try
        {
            using var process = Process.Start(start)!;
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return (process.ExitCode, await output, await error);
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"--executor slurm needs Slurm's {command} on PATH. Run it on a cluster's login node, or leave the option out.", error);
        }
    }
}
