using System.Text.Json.Nodes;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Operations;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Operations;

public sealed class PipelineWorkerTests : IDisposable
{
    private static readonly DateTime Start = new(2031, 1, 10, 12, 0, 0, DateTimeKind.Utc);

    private readonly TestProject project = new();
    private readonly LoopbackServer server = new();
    private readonly FakeTimeProvider clock = new(Start);

    private WorkerStatus Status => WorkerStatus.Load(new(project.Out.Folder)) ?? new();

    public void Dispose()
    {
        project.Dispose();
        server.Dispose();
    }

    [Fact]
    public async Task Execute_AYearOfOperation_FollowsTheScheduleThroughFailureAndDowntime()
    {
        var yaml = Basics.Replace("path: damage_*.gpkg", $"{{ url: '{server.Url("/")}{{year}}.zip', years: 2030- }}")
            + "schedule: { cron: 0 3 1 * *, time_zone: America/Denver, retry_minutes: 600 }";
        project.Configure(yaml);
        server.Files["/2030.zip"] = Zip(Hectare("a.shp", 2030));
        await WhileWorking(async () =>
        {
            await IdleAfter(WorkerTrigger.CatchUp, WorkerOutcome.Succeeded);
            Assert.Equal(new DateTime(2031, 2, 1, 10, 0, 0), Status.NextRunAt);

            server.Files["/2031.zip"] = "<html>Soon</html>"u8.ToArray();
            clock.SetUtcNow(Status.NextRunAt.Value);
            await IdleAfter(WorkerTrigger.Schedule, WorkerOutcome.BadInput);
            Assert.Contains("web page", Status.Trouble(clock.GetUtcNow().UtcDateTime, null));

            server.Files["/2031.zip"] = Zip(Hectare("a.shp", 2031));
            Assert.Equal(Status.LastRun.FinishedAt.Value.AddHours(10), Status.NextRunAt);
            clock.SetUtcNow(Status.NextRunAt.Value);
            await IdleAfter(WorkerTrigger.Retry, WorkerOutcome.Succeeded);
            Assert.Null(Status.Trouble(clock.GetUtcNow().UtcDateTime, TimeSpan.FromHours(1)));
            Assert.Contains("no sign of life", Status.Trouble(clock.GetUtcNow().UtcDateTime.AddMinutes(6), null));
        });

        // Restarted before the next run is due, it only waits; and it notices a new schedule.
        await WhileWorking(async () =>
        {
            await Until(() => Status.NextRunAt == new DateTime(2031, 3, 1, 10, 0, 0));
            project.Configure(yaml.Replace("0 3 1 * *", "0 3 20 * *"));
            await Until(() => Status.NextRunAt == new DateTime(2031, 2, 20, 10, 0, 0), TimeSpan.FromSeconds(20));
        });

        clock.Advance(TimeSpan.FromDays(200));
        await WhileWorking(() => IdleAfter(WorkerTrigger.CatchUp, WorkerOutcome.Succeeded));

        // The new year is three units: its file's record, its file, and the year itself.
        Assert.Equal(
            [(WorkerOutcome.Succeeded, 1, 4), (WorkerOutcome.BadInput, null, null), (WorkerOutcome.Succeeded, 2, 3),
                (WorkerOutcome.Succeeded, 3, 0)],
            project.Out.Rows<WorkerRun>("ORDER BY started_at").Select(run => (run.Outcome, run.RunId, run.UnitsRun)));
    }

    [Fact]
    public async Task Execute_AfterBeingKilledInARun_RecordsItAndRunsAgain()
    {
        project.Survey(2030, new Damage(Box(0, 0, 100, 100)));
        Directory.CreateDirectory(project.Out["worker"]);
        var killed = new WorkerRun(Start.AddMinutes(-1), null, WorkerTrigger.Schedule, WorkerOutcome.Killed);
        Json.Save(project.Out["worker/status.json"], new WorkerStatus { State = WorkerState.Running, IfKilled = killed });
        await WhileWorking(() => IdleAfter(WorkerTrigger.Retry, WorkerOutcome.Succeeded));
        Assert.Equal([WorkerOutcome.Killed, WorkerOutcome.Succeeded], project.Out.Rows<WorkerRun>().Select(run => run.Outcome));
    }

    [Fact]
    public void Once_FailedRun_ExitsAsRunWouldAndIsUnhealthy()
    {
        Assert.Equal(1, Adspipe.Run("health", "--output", project.Out.Folder).Code);
        File.WriteAllText(project["damage_2030.gpkg"], "cut");
        Assert.Equal(2, Adspipe.RunProcess(Adspipe.StartInfo("worker", project.Config, "--once")).Code);

        var health = Adspipe.Run("health", "--output", project.Out.Folder);
        Assert.Equal((1, "bad_input"), (health.Code, (string)JsonNode.Parse(health.Output)["last_run"]["outcome"]));
        Assert.Contains("damage_2030.gpkg", Assert.Single(project.Out.Rows<WorkerRun>()).Message);
    }

    [Fact]
    public void Worker_AsAProcess_LogsJsonHoldsNoLockAndStopsOnSigterm()
    {
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));
        using var worker = new RunningProgram("worker", project.Config, "--stages", "ingest", "--set", "schedule=0 0 29 2 *");
        worker.WaitFor("The next run is at");
        WarehouseFile.OpenForWriting(project.Out["ads.duckdb"], TimeSpan.Zero).Dispose();
        Adspipe.Run("health", "--output", project.Out.Folder, "--max-age-hours", "1").Succeeded();
        Assert.Equal(75, Adspipe.Run("worker", project.Config).Code);

        Assert.Equal(0, worker.Signal("TERM"));
        Assert.Equal(WorkerState.Stopped, Status.State);
        Assert.Contains(worker.Lines.Select(line => JsonNode.Parse(line)).ToList(), line => (int?)line["State"]["RunId"] == 1);
    }

    [Theory]
    [InlineData("worker", "TERM", 0)]
    [InlineData("run", "INT", 130)]
    public void Signal_DuringADownload_StopsCleanly(string command, string signal, int expectedCode)
    {
        using var asked = new ManualResetEventSlim();
        server.Next(_ =>
        {
            asked.Set();
            return null;
        });
        project.Configure($"damage: {{ url: '{server.Url("/a.zip")}' }}");
        using var program = new RunningProgram(command, project.Config);
        Assert.True(asked.Wait(RunningProgram.Patience));
        Assert.Equal(expectedCode, program.Signal(signal));
        Assert.Contains(program.Lines, line => line.Contains("Interrupted. Finished work is kept"));
        Assert.Equal(command == "worker" ? WorkerOutcome.Interrupted : null, Status.LastRun?.Outcome);
    }

    private async Task WhileWorking(Func<Task> observe)
    {
        RunRequest Request() => new(StageList.Standard.Load(project.Config), new(project.Out.Folder)) { Stages = ["ingest"] };
        using var services = new ServiceCollection().AddLogging().AddSingleton<TimeProvider>(clock).BuildServiceProvider();
        using var worker = StageList.Standard.Worker(new WorkerJob(Request(), Request, Once: false), services);
        await worker.StartAsync(default);
        await observe();
        await worker.StopAsync(default);
        await worker.ExecuteTask;
        Assert.Equal(WorkerState.Stopped, Status.State);
    }

    private Task IdleAfter(WorkerTrigger trigger, WorkerOutcome outcome) => Until(
        () => Status is { State: WorkerState.Idle, LastRun: { } run }
            && (run.Trigger, run.Outcome) == (trigger, outcome), TimeSpan.FromSeconds(1));

    /// <param name="nudge">Moves the clock while the worker is idle, in case it began a nap just after the last move.</param>
    private async Task Until(Func<bool> condition, TimeSpan nudge = default)
    {
        using var patience = new CancellationTokenSource(RunningProgram.Patience);
        while (!condition())
        {
            Assert.False(patience.IsCancellationRequested, Json.Write(Status));
            clock.Advance(Status.State == WorkerState.Idle ? nudge : TimeSpan.Zero);
            await Task.Delay(20);
        }
    }
}
