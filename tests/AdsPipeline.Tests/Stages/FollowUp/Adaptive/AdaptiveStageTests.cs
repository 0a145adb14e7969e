using AdsPipeline.Geo;
using AdsPipeline.Stages.FollowUp.Adaptive;
using AdsPipeline.Stages.FollowUp.Crowns;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.FollowUp.Adaptive;

public class AdaptiveStageTests
{
    [Fact]
    public void Run_SurveyPoints_PublishesTheWorkedEstimateAndItsNetworks()
    {
        using var project = new TestProject(TestProject.Basics + "adaptive: { agent: beetle, strips: [1, 4], replicates: 100 }");
        project.Survey(2019, new Damage(TestProject.Point(30, 70), Trees: 900));
        project.Survey(
            2020,
            new(TestProject.Point(30, 70), Trees: 1), new(TestProject.Point(30, 130), Trees: 5),
            new(TestProject.Point(150, 250), Trees: 4),
            new(TestProject.Point(90, 70), 11009, 50), new(TestProject.Box(0, 0, 500, 500), Trees: 70));

        var result = project.Run("--stages", "adaptive").Succeeded();

        var estimate = Assert.Single(project.Out.Rows<AdaptiveEstimateRow>("WHERE design = 'adaptive'"));
        Assert.Equal(15.2, estimate.Total, 9);
        Assert.Equal(15.2 / (12 * 0.36), estimate.TreesPerHa.Value, 9);
        Assert.Equal([7200, 3600], project.Out.Rows<AdaptiveNetworkRow>().Select(network => Wkb.Read(network.GeomWkb).Area));
        Assert.All(project.Out.Rows<AdaptiveSimulationRow>(), row => Assert.Equal(10, row.TrueTotal));
        Assert.Contains("polygons left out", result.Output + result.Error);
        Assert.True(File.Exists(project.Out[AdaptiveStage.NetworksFile]));
        project.Run("--stages", "adaptive", "--set", "adaptive.year=2001").Refused("no 2001 survey");
    }

    [SharedFact]
    public void Run_CrownsStageOrItsRaster_CountsTheRedCrowns()
    {
        using var project = new TestProject($$"""
            crs: EPSG:32611
            damage: [{ path: damage_2020.gpkg, crs: "EPSG:32611" }]
            crowns: { images: [{ path: "{{SharedFolder.File("data/imagery/TEAK_059.tif")}}" }], cell_m: 10 }
            adaptive: { sample_size: 2, replicates: 10 }
            """);
        project.Survey(2020, new Damage(TestProject.Point(30, 70), Trees: 900));

        project.Run("--stages", "adaptive").Succeeded();

        var (image, grid) = (project.Out.Rows<CrownSummaryRow>()[0], project.Out.Rows<AdaptiveGridRow>()[0]);
        Assert.True(image.RedCrowns > 0);
        Assert.Equal(("crowns", 10, image.RedCrowns), (grid.Source, grid.CellM.Value, grid.TrueTotal));
        File.Copy(project.Out[image.Raster], project["counts.tif"]);
        project.Run("--stages", "adaptive", "--set", "adaptive.counts=counts.tif").Succeeded();
        var fromRaster = project.Out.Rows<AdaptiveGridRow>()[0];
        Assert.Equal(grid with { Source = "counts.tif", Verdict = fromRaster.Verdict }, fromRaster);
        Assert.StartsWith($"{fromRaster.Verdict} These errors take the crowns as true", grid.Verdict);
    }
}
