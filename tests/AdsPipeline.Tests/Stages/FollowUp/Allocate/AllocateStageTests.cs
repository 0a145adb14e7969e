using AdsPipeline.Geo;
using AdsPipeline.Stages.FollowUp.Allocate;
using AdsPipeline.Tests.Commands.FollowUp;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.FollowUp.Allocate;

public class AllocateStageTests
{
    [Fact]
    public void Run_PilotAndDraw_PublishesWhatTheCommandsGive()
    {
        using var project = new TestProject(TestProject.Basics + """
            allocate:
              pilot: pilot.csv
              target_se: [0.1, 20]
              ground_plots: 2
              replicates: 50
              draw: { agent: beetle, photo_plots: 1000 }
            """);
        File.Copy(Path.Combine(SharedFolder.Repository, "data/sample/pilot.csv"), project["pilot.csv"]);
        project.Survey(
            2020, new Damage(TestProject.Box(0, 0, 2000, 1500), Trees: 6000), new Damage(TestProject.Box(5000, 0, 900, 900), 11009, 99));

        project.Run("--stages", "allocate").Succeeded();

        var printed = PrintedRows.Of("allocate", project["pilot.csv"], "--target-se", "20", "--ground-plots", "2");
        Assert.Equal(printed.Select(row => row.Number("cost")),
            project.Out.Rows<ThreeStageAllocationRow>("WHERE target_se = 20").Select(row => row.Cost.Value));
        Assert.All(project.Out.Rows<ThreeStageAllocationRow>("WHERE target_se = 0.1"), row => Assert.Contains("unattainable", row.Note));
        Assert.Equal(["light", "medium", "heavy", "all"], project.Out.Rows<ThreeStageEstimateRow>().Select(row => row.Stratum));
        Assert.Equal([StrataUse.Stratified, StrataUse.Pooled], project.Out.Rows<ThreeStageSimulationRow>().Select(row => row.Design));
        var plots = project.Out.Rows<PhotoPlotRow>();
        Assert.Equal(6000, plots.Sum(plot => 40 * plot.TreesPerAcre), 4);
        Assert.All(plots, plot => Assert.Equal(16.1874, Wkb.Read(plot.GeomWkb).Area / 10_000, 4));
        Assert.Equal(plots.Count + 1, File.ReadAllLines(project.Out[AllocateStage.SheetFile]).Length);
        Assert.Equal(["allocate allocation"],
            project.Stale("--set", "allocate.photo_cost=2").Keys.Where(unit => unit.StartsWith("allocate", StringComparison.Ordinal)));
    }
}
