using System.Diagnostics;
using System.Runtime.InteropServices;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Faults;

/// <summary>
/// A run in a process that is let go for a moment at a time. While it is frozen, its folder is just what SIGKILL would leave,
/// so one process stands for many kills, and meets moments too brief for a timed kill to find.
/// </summary>
internal sealed class SteppedRun(string[] arguments) : IDisposable
{
    private const int SigCont = 18;
    private const int SigStop = 19;

    private readonly Process process = Process.Start(FaultHost.StartInfo(arguments));

    /// <summary>Lets it run for about this long, and freezes it. False once it has ended.</summary>
    public bool Step(TimeSpan length)
    {
        Signal(SigCont);
        Thread.Sleep(length);
        Signal(SigStop);
        Assert.True(SpinWait.SpinUntil(() => process.HasExited || IsFrozen(), RunningProgram.Patience));
        Assert.True(!process.HasExited || process.ExitCode == 0);
        return !process.HasExited;
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Send(int processId, int signal);

    private void Signal(int signal) => _ = process.HasExited ? 0 : Send(process.Id, signal);

    private bool IsFrozen()
    {
        try
        {
            return Directory.GetDirectories($"/proc/{process.Id}/task")
                .All(thread => File.ReadAllText($"{thread}/stat").Contains(") T ", StringComparison.Ordinal));
        }
        catch (IOException)
        {
            // A thread has just ended.
            return false;
        }
    }
}
