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
    public const string Flag = "--stepped";

    private const int SigCont = 18;
    private const int SigStop = 19;

    private static readonly TimeSpan Fine = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Coarse = TimeSpan.FromMilliseconds(25);

    private readonly Process process = Process.Start(FaultHost.StartInfo([Flag, .. arguments]));

    /// <summary>The run times its own steps, since a pause in the tests' process would let it run to the end.</summary>
    public static void FreezeThisProcessAtEachStep(string output)
    {
        void Freeze()
        {
            var isPublishing = false;
            while (true)
            {
                isPublishing |= Directory.Exists(Path.Combine(output, ".publishing"));
                Thread.Sleep(isPublishing ? Fine : Coarse);
                _ = Send(Environment.ProcessId, SigStop);
            }
        }

        new Thread(Freeze) { IsBackground = true }.Start();
    }

    /// <summary>Lets it run until it freezes again. False once it has ended.</summary>
    public bool Step()
    {
        _ = process.HasExited ? 0 : Send(process.Id, SigCont);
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
