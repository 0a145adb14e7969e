using System.Diagnostics;

namespace AdsPipeline.Tests.Support;

/// <summary>The program in a process of its own, whose log can be followed and which can be signalled. Disposing it kills it.</summary>
internal sealed class RunningProgram : IDisposable
{
    /// <summary>Far more than anything takes; it only keeps a broken test from hanging.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly List<string> lines = [];

    public RunningProgram(params string[] args)
    {
        // A background job inherits an ignored SIGINT, which the program would rightly keep ignoring.
        var start = Adspipe.StartInfo(args);
        process = Process.Start(new ProcessStartInfo("env", ["--default-signal=INT", start.FileName, .. start.ArgumentList])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        });
        process.BeginOutputReadLine();
    }

    /// <summary>The lines of standard error that have been read.</summary>
    public IReadOnlyList<string> Lines => lines;

    public bool HasExited => process.HasExited;

    /// <summary>Reads the log up to a line with this text.</summary>
    public void WaitFor(string text)
    {
        using var patience = new Timer(_ => process.Kill(), null, Patience, Timeout.InfiniteTimeSpan);
        while (process.StandardError.ReadLine() is { } line)
        {
            lines.Add(line);
            if (line.Contains(text, StringComparison.Ordinal))
            {
                return;
            }
        }

        Assert.Fail($"'{text}' was never logged:\n{string.Join('\n', lines)}");
    }

    public int WaitForExit()
    {
        using var patience = new Timer(_ => process.Kill(), null, Patience, Timeout.InfiniteTimeSpan);
        lines.AddRange(process.StandardError.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries));
        process.WaitForExit();
        return process.ExitCode;
    }

    /// <summary>Sends a signal such as TERM, and returns the exit code.</summary>
    public int Signal(string name)
    {
        Adspipe.RunProcess(new ProcessStartInfo("sh", ["-c", $"kill -{name} {process.Id}"])).Succeeded();
        return WaitForExit();
    }

    /// <summary>Sends SIGKILL; false if the program had already ended.</summary>
    public bool Kill()
    {
        process.Kill();
        return WaitForExit() == 128 + 9;
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
