using System.Diagnostics;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Running;

/// <summary>Times one stage after another, and samples resident memory, since the system's own peak cannot be reset between them.</summary>
internal sealed class StageMeter : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(50);

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Timer sampler;
    private long peak;

    public StageMeter() => sampler = new Timer(_ => Sample(), null, Interval, Interval);

    /// <summary>Ends one stage's measurement and begins the next.</summary>
    public StageOutcome Finish(string stage, int unitsRun, int unitsReused)
    {
        lock (gate)
        {
            Sample();
            var outcome = new StageOutcome(stage, unitsRun, unitsReused, watch.Elapsed.TotalSeconds, peak / 1e6);
            peak = 0;
            watch.Restart();
            return outcome;
        }
    }

    public void Dispose() => sampler.Dispose();

    private void Sample()
    {
        lock (gate)
        {
            peak = Math.Max(peak, Environment.WorkingSet);
        }
    }
}
