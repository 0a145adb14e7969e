using System.Collections.Concurrent;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Scheduling;

public sealed class StageSchedulerTests : IDisposable
{
    /// <summary>Reached only if the scheduler is wrong.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task IndependentStages_RunAtTheSameTime()
    {
        using var meeting = new Barrier(2);
        ScriptedStage Meeting(string name) => new(name) { Work = (_, _, _) => Assert.True(meeting.SignalAndWait(Patience)) };

        var outcome = await ScriptedStage.RunAsync(folder, threads: 2, "", Meeting("left"), Meeting("right"));

        Assert.Equal(["fetch", "left", "right", "publish"], outcome.Stages.Select(stage => stage.Stage));
    }

    [Fact]
    public async Task Keys_AreTheSameForAnyNumberOfThreads()
    {
        static Stage[] RandomGraph()
        {
            var random = new Random(3);
            return [.. Enumerable.Range(0, 12).Select(place => new ScriptedStage(
                $"s{place}", [.. Enumerable.Range(0, place).Where(_ => random.Next(4) == 0).Select(earlier => $"s{earlier}")])
            {
                UnitCount = 1 + random.Next(4),
                Work = (plan, unit, i) => unit.Set("seen", $"{i} {string.Join(' ', plan.AllResults.Select(result => result.Hash))}"),
            })];
        }

        using var other = new TempFolder();
        await ScriptedStage.RunAsync(folder, threads: 1, "", RandomGraph());
        await ScriptedStage.RunAsync(other, threads: 7, "", RandomGraph());

        var keys = OutputState.Load(new OutputFolder(folder["out"])).Units.ToList();
        Assert.True(keys.Count >= 12);
        Assert.Equal(keys, OutputState.Load(new OutputFolder(other["out"])).Units.ToList());
    }

    [Fact]
    public async Task StageThatReadsAnUndeclaredOne_Fails()
    {
        var prying = new ScriptedStage("prying") { Work = (plan, _, _) => plan.Results("first") };
        var error = await Assert.ThrowsAsync<InvalidOperationException>(
            () => ScriptedStage.RunAsync(folder, threads: 1, "", new ScriptedStage("first"), prying));
        Assert.StartsWith("prying reads first", error.Message);
    }

    [Fact]
    public async Task TwoFailures_TheEarlierStagesIsReportedThoughItComesLast()
    {
        using var laterHasFailed = new ManualResetEventSlim();
        var earlier = new ScriptedStage("earlier")
        {
            Work = (_, _, _) => throw new InputException(laterHasFailed.Wait(Patience) ? "earlier" : "they did not overlap"),
        };
        var later = new ScriptedStage("later")
        {
            Work = (_, _, _) =>
            {
                laterHasFailed.Set();
                throw new InputException("later");
            },
        };

        var error = await Assert.ThrowsAsync<InputException>(() => ScriptedStage.RunAsync(folder, threads: 2, "", earlier, later));

        Assert.Equal("earlier", error.Message);
        Assert.False(File.Exists(folder["out/ads.duckdb"]));
    }

    [Fact]
    public async Task Failure_StopsALaterStageThatIsRunning()
    {
        using var started = new ManualResetEventSlim();
        var wasStopped = false;
        var failing = new ScriptedStage("failing") { Work = (_, _, _) => throw new InputException($"{started.Wait(Patience)}") };
        var endless = new ScriptedStage("endless")
        {
            Work = (_, unit, _) =>
            {
                started.Set();
                wasStopped = unit.Cancellation.WaitHandle.WaitOne(Patience);
            },
        };

        await Assert.ThrowsAsync<InputException>(() => ScriptedStage.RunAsync(folder, threads: 2, "", failing, endless));

        Assert.True(wasStopped);
    }

    [Fact]
    public async Task StageThatCannotFit_IsRefusedBeforeTheWorkThatLeadsToIt()
    {
        var computed = new ConcurrentBag<string>();
        Stage[] Stages() =>
        [
            new ScriptedStage("frame") { Work = (_, unit, _) => unit.Set("megabytes", 90_000) },
            new ScriptedStage("slow", "frame") { Work = (_, _, _) => computed.Add("slow") },
            new ScriptedStage("large", "slow") { Megabytes = plan => plan.Result("frame", "unit0").Get<double>("megabytes") },
        ];

        var error = await Assert.ThrowsAsync<InputException>(() => ScriptedStage.RunAsync(folder, 2, "memory_mb: 50000", Stages()));

        Assert.Empty(computed);
        Assert.Contains("large needs about 90,300 MB of memory, and the budget is 50,000 MB", error.Message);
        Assert.Contains("--memory-mb to 90300; or raise `toy.cell_m`", error.Message);
        Assert.Equal(2, (await ScriptedStage.RunAsync(folder, 2, "memory_mb: 90300", Stages())).UnitsRun);
    }

    [Fact]
    public async Task StageThatCannotFit_IsNotRefusedWhileItIsCurrent()
    {
        var large = new ScriptedStage("large") { Megabytes = _ => 90_000 };
        await ScriptedStage.RunAsync(folder, threads: 2, "memory_mb: 100000", large);
        Assert.Equal(1, (await ScriptedStage.RunAsync(folder, threads: 2, "memory_mb: 400", large)).UnitsReused);
    }
}
