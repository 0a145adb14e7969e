using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Tests.Engine.Toys;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Engine;

public sealed class RepetitionTests : IDisposable
{
    private readonly ToyProject project = new();
    private readonly NoteStage notes = new();
    private string gdal = "1";

    public RepetitionTests()
    {
        var graph = new StageGraph([new SalesStage(), new IncomeStage(), notes]) { PlansFromKnownInputs = true, GdalVersion = () => gdal };
        project.Pipeline = new PipelineDefinition(typeof(RunSettings), graph);
        Directory.CreateDirectory(project.Out.Folder);
        File.WriteAllText(Note, "first");
        project.Run();
    }

    private string Note => project.Out["note.txt"];

    public void Dispose() => project.Dispose();

    [Fact]
    public void Run_NothingChanged_PlansNothingAndRecordsTheRun()
    {
        project.Run();
        var outcome = project.Run();

        Assert.Equal(1, notes.Plans);
        Assert.Equal((3, 0, 6), (outcome.RunId, outcome.UnitsRun, outcome.UnitsReused));
        Assert.Equal(["The note says first."], outcome.Findings);
        Assert.Equal([new RunWarning(7, "About first."), new RunWarning(null, "Of no year.")], outcome.Warnings);
        var export = project.Out["tables/pipeline_run.parquet"];
        Assert.Equal("1 6 0; 2 0 6; 3 0 6", project.Text($"SELECT run_id, units_run, units_reused FROM '{export}'"));
    }

    [Theory]
    [InlineData("configuration")]
    [InlineData("GDAL")]
    [InlineData("a file that a stage reads")]
    [InlineData("a published file")]
    [InlineData("a work file")]
    [InlineData("an export")]
    [InlineData("the database")]
    [InlineData("the receipt")]
    public void Run_AfterAnyChange_PlansAgainAndLeavesTheRightResults(string changed)
    {
        Action change = changed switch
        {
            "configuration" => () => File.WriteAllText(project.Config, "seed: 2"),
            "GDAL" => () => gdal = "2",
            "a file that a stage reads" => () => EditUnseen(Note),
            "a published file" => () => EditUnseen(project.Out["files/income/2.txt"]),
            "a work file" => () => EditUnseen(Directory.GetFiles(project.Out["units"], "income.parquet", SearchOption.AllDirectories)[0]),
            "an export" => () => File.Delete(project.Out["tables/income.parquet"]),
            "the database" => () => project.Alter("DELETE FROM income"),
            _ => () => EditUnseen(project.Out["units/receipt.bin"]),
        };
        change();

        project.Run();

        Assert.Equal(2, notes.Plans);
        Assert.Equal([3.0, 6.0], project.Amounts);
        Assert.Equal("6", File.ReadAllText(project.Out["files/income/2.txt"]));
        Assert.True(File.Exists(project.Out["tables/income.parquet"]));
    }

    [Fact]
    public void Run_AChangeBehindALinkToAFileOrFolder_IsNoticed()
    {
        using var elsewhere = new TempFolder();
        File.Move(Note, elsewhere["note.txt"]);
        File.CreateSymbolicLink(Note, elsewhere["note.txt"]);
        Directory.CreateSymbolicLink(project.Out["plans"], Directory.CreateDirectory(elsewhere["plans"]).FullName);
        project.Run();
        project.Run();
        Assert.Equal(2, notes.Plans);

        File.WriteAllText(elsewhere["note.txt"], "other");
        Assert.Equal(["The note says other."], project.Run().Findings);
        File.WriteAllText(elsewhere["plans/new.txt"], "");
        project.Run();
        Assert.Equal(4, notes.Plans);
    }

    [Fact]
    public void Run_WithOtherOverridesForceOrStages_Plans()
    {
        project.Run("price=2");
        Assert.Equal([6.0, 12.0], project.Amounts);
        Assert.Equal(2, project.Run("price=2", force: "income").UnitsRun);
        Assert.Equal(["sales", "publish"], project.Run("price=2", stage: "sales").Stages.Select(stage => stage.Stage));
    }

    [Fact]
    public void Run_AFileEditedAfterThePreviousRunHadReadIt_IsNoticed()
    {
        notes.AfterReading = () => File.WriteAllText(Note, "second");
        project.Run("price=2");
        notes.AfterReading = null;

        Assert.Equal(["The note says second."], project.Run("price=2").Findings);
    }

    [Fact]
    public void Run_TheDatabaseEditedDuringThePreviousRun_Plans()
    {
        notes.AfterReading = () => project.Alter("CREATE TABLE mine AS SELECT 1");
        project.Run("price=2");
        notes.AfterReading = null;

        project.Run("price=2");

        Assert.Equal(3, notes.Plans);
    }

    [Fact]
    public void Run_OfTheRealStages_SaysAndRecordsWhatAPlannedRunDoes()
    {
        using var real = new TestProject();
        real.Survey(2020, new Damage(TestProject.Box(-50, 0, 200, 100)));
        real.Run().Succeeded();
        var repeated = real.Run().Succeeded();
        File.Delete(real.Out["units/receipt.bin"]);
        var planned = real.Run().Succeeded();

        static IEnumerable<string> Findings(CliResult result) =>
            result.Output.Split("\n\n")[1].Split('\n').Where(line => !line.StartsWith("Computed", StringComparison.Ordinal));
        IEnumerable<(string, int, int)> Stages(int run) =>
            real.Out.Rows<PipelineStageRun>("WHERE run_id = ?", run).Select(stage => (stage.Stage, stage.UnitsRun, stage.UnitsReused));
        var runs = real.Out.Rows<PipelineRun>("WHERE run_id > 1")
            .ConvertAll(run => run with { RunId = 0, StartedAt = default, FinishedAt = default });
        Assert.Equal(0, real.Out.Scalar<double>("SELECT seconds FROM pipeline_stage_run WHERE run_id = 2 AND stage = 'report'"));
        Assert.Equal(Findings(planned), Findings(repeated));
        Assert.Equal(Stages(3), Stages(2));
        Assert.Equal(runs[1], runs[0]);
    }

    /// <summary>Keeps the file's size and time.</summary>
    private static void EditUnseen(string path)
    {
        var writtenAt = File.GetLastWriteTimeUtc(path);
        var bytes = File.ReadAllBytes(path);
        bytes[^1] ^= 1;
        File.WriteAllBytes(path, bytes);
        File.SetLastWriteTimeUtc(path, writtenAt);
    }

    /// <summary>Plans from a file of the user's under OUT, as the real stages do from stored plans.</summary>
    private sealed class NoteStage : Stage
    {
        public int Plans { get; private set; }

        public Action AfterReading { get; set; }

        public override string Name => "notes";

        public override IEnumerable<WorkUnit> Plan(PlanContext plan)
        {
            Plans++;
            var note = File.ReadAllText(Path.Combine(plan.Output.Root, "note.txt"));
            AfterReading?.Invoke();
            void Work(UnitContext unit)
            {
                unit.Set("note", note);
                unit.Warn($"About {note}.");
            }

            return [new WorkUnit(7, Work).With("note", note), new WorkUnit("other", unit => unit.Warn("Of no year."))];
        }

        public override IEnumerable<string> Summarise(PlanContext plan) => [$"The note says {plan.Result(Name, 7).Get<string>("note")}."];
    }
}
