using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Engine.Toys;
using AdsPipeline.Tests.Support;
using Xunit.Abstractions;

namespace AdsPipeline.Tests.Faults;

public sealed class KillTests(ITestOutputHelper report)
{
    /// <summary>An analyst has the database open, so the run also copies and replaces it.</summary>
    [Fact]
    public void Run_OfToysKilledAtEachStep_LeavesWholeResultsAndResumes()
    {
        var project = RevisedProject.Of(FaultHost.Toys);
        var output = project.Unrevised();
        List<Results> kills;
        using (WarehouseFile.OpenForReading(output["ads.duckdb"]))
        {
            kills = KillAtEachChange(project, output, () => Progress(output));
        }

        Assert.InRange(AssertAllResume(project, kills), 1, kills.Count - 3);
        project.AssertFinished(output);
    }

    [Fact]
    public void Run_OfEveryStageKilledEarlyLateAndInPublishing_LeavesWholeResultsAndResumes()
    {
        var project = RevisedProject.Of(FaultHost.Standard);
        var output = project.Unrevised();
        string[] stages = ["transects", "report"];
        int Units(string stage) => Directory.GetDirectories(output[$"units/{stage}"]).Sum(unit => Directory.GetDirectories(unit).Length);
        var start = WriteTime(output);
        var unitsBefore = stages.ToDictionary(stage => stage, Units);
        var kills = KillAtEachChange(project, output, () =>
            $"{stages.Count(stage => Units(stage) > unitsBefore[stage])} {WriteTime(output) > start}");

        Assert.InRange(AssertAllResume(project, kills), 1, kills.Count - 1);
    }

    [Fact]
    public void Run_KilledWhileMakingTheFirstDatabase_Resumes()
    {
        var project = RevisedProject.Of(FaultHost.Toys);
        var output = project.Empty();
        using (var run = new SteppedRun(project.Arguments(output)))
        {
            while (!Directory.Exists(output[".ads.duckdb.draft"]) && !File.Exists(output["ads.duckdb"]))
            {
                Assert.True(run.Step());
            }
        }

        project.Run(output);
        Assert.Equal(project.Finished.Rows<Income>(), output.Rows<Income>());
        Assert.Empty(Directory.GetDirectories(output.Folder, ".*"));
    }

    /// <summary>A busy machine can step over the renames, so that state is also laid out here.</summary>
    [Theory]
    [InlineData(true, "new", false)]
    [InlineData(false, "6", true)]
    public void Query_AfterAKillAroundTheCommit_LetsTheDatabaseDecide(bool isCommitted, string content, bool isOtherFileLeft)
    {
        using var shop = ToyProject.Published();
        var lastChange = shop.Text($"SELECT value FROM pipeline_state WHERE key = '{PipelineState.ChangeKey}'");
        var pending = new PendingFiles(new OutputFolder(shop.Out.Folder));
        File.WriteAllText(pending.DraftOf("files/income/2.txt"), "new");
        pending.Prepare(isCommitted ? lastChange : "a later change", ["files/income/1.txt"]);

        Adspipe.Run("query", "FROM income", "--output", shop.Out.Folder).Succeeded();
        Assert.Equal(content, File.ReadAllText(shop.Out["files/income/2.txt"]));
        Assert.Equal(isOtherFileLeft, File.Exists(shop.Out["files/income/1.txt"]));
        Assert.Null(pending.ChangeId);
    }

    /// <summary>What a kill would leave, each time that <paramref name="progress"/> changes.</summary>
    private static List<Results> KillAtEachChange(RevisedProject project, Results output, Func<string> progress)
    {
        var kills = new List<Results>();
        HashSet<string> seen = [progress()];
        using var run = new SteppedRun(project.Arguments(output));
        while (run.Step())
        {
            if (seen.Add(progress()))
            {
                kills.Add(project.Copy(output));
            }
        }

        return kills;
    }

    /// <summary>It changes with every second unit, every sixteenth draft or rename, and as the database or its log is written.</summary>
    private static string Progress(Results output)
    {
        int Files(string folder, string pattern = "*") =>
            Directory.Exists(output[folder]) ? Directory.GetFiles(output[folder], pattern, SearchOption.AllDirectories).Length : 0;
        return string.Join(
            ' ',
            Files("units", "unit.json") / 2,
            (Files(".publishing") + 15) / 16,
            File.Exists(output[".publishing/change.json"]),
            Files(".ads.duckdb.draft"),
            Size(output["ads.duckdb.wal"]),
            WriteTime(output).Ticks);
    }

    private static DateTime WriteTime(Results output) => File.GetLastWriteTimeUtc(output["ads.duckdb"]);

    private static long Size(string file) => File.Exists(file) ? new FileInfo(file).Length : -1;

    /// <summary>Returns how many had committed.</summary>
    private int AssertAllResume(RevisedProject project, List<Results> kills)
    {
        var committed = kills.Count(project.AssertWhole);
        kills.ForEach(project.AssertNextRunFinishes);
        report.WriteLine($"{kills.Count} kills, {committed} of them after the commit.");
        return committed;
    }
}
