using System.ComponentModel;
using System.Diagnostics;

namespace AdsPipeline.Engine.Slurm;

/// <summary>Slurm's own commands.</summary>
internal static class SlurmClient
{
    private static readonly string[] EndStates =
        ["COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "BOOT_FAIL", "DEADLINE", "SPECIAL_EXIT"];

    public static bool HasEnded(string state) => EndStates.Contains(state);

    /// <summary>Returns the job's number.</summary>
    public static async Task<string> SubmitAsync(IEnumerable<string> arguments, IReadOnlyDictionary<string, string> environment)
    {
        var (code, output, error) = await CallAsync("sbatch", ["--parsable", .. arguments], environment);
        return code == 0 ? output.Trim().Split('\n')[^1].Split(';')[0]
            : error.Contains("Unable to contact", StringComparison.Ordinal) || error.Contains("timed out", StringComparison.Ordinal)
                ? throw new TryLaterException($"Slurm does not answer: {error.Trim()}")
                : throw new InputException($"Slurm refused the job: {error.Trim()}\nCheck the `slurm` section of the configuration.");
    }

    /// <summary>The state of each task that Slurm still remembers; null if it does not answer.</summary>
    public static async Task<Dictionary<int, string>?> StatesAsync(string job)
    {
        var (code, output, error) = await CallAsync("squeue", ["--noheader", "--array", "--states=all", $"--jobs={job}", "--format=%K %T"]);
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

    public static Task CancelAsync(string job) => CallAsync("scancel", [job]);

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
