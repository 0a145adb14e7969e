using System.Diagnostics;

namespace AdsPipeline.Engine.Scheduling;

/// <summary>
/// Times stages that overlap. Each moment is divided equally among the jobs that are running, so the stages' times add up to the run's.
/// Resident memory is sampled, since the system's own peak cannot be reset. Thread-safe.
/// </summary>
internal sealed class StageMeter : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(50);

    private readonly Dictionary<string, Account> accounts = [];
    private readonly List<Account> busy = [];
    private readonly Stopwatch sinceCharged = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Timer sampler;

    public StageMeter() => sampler = new Timer(_ => Sample(), null, Interval, Interval);

    /// <summary>Counts a job until the result is disposed. Time in which no job ran goes to the next.</summary>
    public IDisposable Busy(string stage)
    {
        lock (gate)
        {
            Charge();
            var account = AccountOf(stage);
            busy.Add(account);
            return new Spell(this, account);
        }
    }

    /// <summary>What the stage has used since it was last asked.</summary>
    public (double Seconds, double PeakMemoryMb) Take(string stage)
    {
        var resident = Environment.WorkingSet;
        lock (gate)
        {
            var account = AccountOf(stage);
            accounts.Remove(stage);
            return (account.Seconds, Math.Max(account.PeakBytes, resident) / MemoryBudget.Megabyte);
        }
    }

    public void Dispose() => sampler.Dispose();

    private Account AccountOf(string stage) => accounts.TryGetValue(stage, out var account) ? account : accounts[stage] = new();

    private void Charge()
    {
        if (busy.Count == 0)
        {
            return;
        }

        var share = sinceCharged.Elapsed.TotalSeconds / busy.Count;
        sinceCharged.Restart();
        busy.ForEach(account => account.Seconds += share);
    }

    private void Sample()
    {
        var resident = Environment.WorkingSet;
        lock (gate)
        {
            busy.ForEach(account => account.PeakBytes = Math.Max(account.PeakBytes, resident));
        }
    }

    private sealed class Account
    {
        public double Seconds { get; set; }

        public long PeakBytes { get; set; }
    }

    private sealed class Spell(StageMeter meter, Account account) : IDisposable
    {
        public void Dispose()
        {
            lock (meter.gate)
            {
                meter.Charge();
                meter.busy.Remove(account);
            }
        }
    }
}
