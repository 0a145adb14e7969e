using System.Diagnostics;

namespace AdsPipeline.Engine.Scheduling;

/// <summary>
/// Collects garbage when the process grows past a size. Left to itself, the runtime lets it grow to about twice what is alive,
/// since it knows nothing of the budget.
/// </summary>
internal sealed class GarbageWatch : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(50);

    private readonly double mostBytes;
    private readonly Lock gate = new();
    private readonly Stopwatch sinceCollected = Stopwatch.StartNew();
    private readonly Timer timer;
    private TimeSpan lastPause;
    private long heldAfterwards;

    public GarbageWatch(double mostBytes)
    {
        // A host program may be large by itself, and its memory is its own affair.
        this.mostBytes = Math.Max(mostBytes, 2.0 * Environment.WorkingSet);
        timer = new Timer(_ => Look(), null, Interval, Interval);
    }

    /// <summary>Only this mode gives the memory back to the system at once.</summary>
    public static void GiveBack() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    /// <summary>Where what is alive does not fit, collecting again is futile until more has gathered, and must leave time for work.</summary>
    public static bool IsDue(double held, double heldAfterLast, double mostBytes, TimeSpan sinceLast, TimeSpan lastPause) =>
        held > Math.Max(mostBytes, 1.05 * heldAfterLast) && sinceLast >= 2 * lastPause;

    public void Dispose() => timer.Dispose();

    private void Look()
    {
        if (!gate.TryEnter())
        {
            return;
        }

        try
        {
            var held = Environment.WorkingSet;
            heldAfterwards = Math.Min(heldAfterwards, held);
            if (IsDue(held, heldAfterwards, mostBytes, sinceCollected.Elapsed, lastPause))
            {
                sinceCollected.Restart();
                GiveBack();
                lastPause = sinceCollected.Elapsed;
                heldAfterwards = Environment.WorkingSet;
                sinceCollected.Restart();
            }
        }
        finally
        {
            gate.Exit();
        }
    }
}
