using System.Text.Json.Nodes;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Setup;

public sealed class InitAndInspectTests : IDisposable
{
    private readonly TestProject project = new();

    public InitAndInspectTests() => File.Delete(project.Config);

    public void Dispose() => project.Dispose();

    [SharedFact]
    public void Inspect_ForestServiceGeodatabase_FindsItsThreeLayers()
    {
        var path = SharedFolder.File("data/california/CONUS_Region5_2020.gdb.zip");
        var layers = JsonNode.Parse(Adspipe.Run("inspect", path, "--format", "json").Succeeded().Output)["layers"].AsArray();
        Assert.Equal(
            [("damage", 1383, 0), ("damage", 3299, 3299), ("surveyed", 20, 0)],
            layers.Select(layer => ((string)layer["role"], (int)layer["features"], (int)layer["points"])));
        Assert.Equal(2020, (int)layers[0]["years"][0]["year"]);
        Assert.Equal(
            "western pine beetle", (string)layers[0]["agents"].AsArray().Single(agent => (string)agent["code"] == "11002")["name"]);
    }

    [Fact]
    public void Inspect_LegacyFileWithoutPrj_ShowsTheMappingAndWhatIsMissing()
    {
        var files = Parts("r209_dmg.shp", ["DCA1", "DCA2", "NOTES"], (Box(0, 0, 9, 9), [11006, 90000, "x"]));
        project.Zip("a.zip", files.Where(file => !file.Name.EndsWith(".prj", StringComparison.Ordinal)));
        var text = Adspipe.Run("inspect", project["a.zip"]).Succeeded().Output;
        Assert.All(
            [
                "years +2009 \\(1\\)", "11006 +1 +mountain pine beetle .mountain_pine_beetle.", "90000 +1",
                "dca: DCA1, DCA2", "not read +NOTES", "source's `crs`",
            ],
            pattern => Assert.Matches(pattern, text));
        Adspipe.Run("inspect", project["absent.zip"]).Refused("no such file");
    }

    [Fact]
    public void Init_EmptyFolder_WritesTheSampleAndNeverOverwrites()
    {
        Adspipe.Run("init", project["new"]).Succeeded();
        var sample = StageList.Standard.Load(Path.Combine(SharedFolder.Repository, PipelineConfig.DefaultFile));
        Assert.Equal(sample.ToJson(), StageList.Standard.Load(project["new"]).ToJson());
        Adspipe.Run("init", project["new"]).Refused("already exists");
    }

    [Fact]
    public void Init_FolderOfSurveys_WritesAProjectThatRuns()
    {
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)), new Damage(Box(0, 900, 100, 100), Dca: 15094));
        project.Survey(2021, new Damage(Box(0, 0, 100, 200)));
        project.Survey("odd: #name.gpkg", [new Damage(Box(0, 0, 100, 300), Year: 2022)]);
        project.Polygons("boundary.gpkg", Box(0, 0, 5000, 5000));
        File.WriteAllText(project["budget.csv"], "item,cost\nfuel,3");
        Assert.Contains("budget.csv", Adspipe.Run("init", project[""]).Succeeded().Error);

        var yaml = File.ReadAllText(project.Config);
        Assert.Contains("- path: damage_*.gpkg  # 3 features, 2020-2021", yaml);
        Assert.Contains("# study_area: boundary.gpkg", yaml);
        project.Run("--stages", "transects").Succeeded();
        Assert.Equal(
            [["all", 7.0], ["goldspotted_oak_borer", 1.0], ["mountain_pine_beetle", 6.0]],
            project.Out.Query("SELECT agent, round(sum(footprint_ha), 1) FROM damage_total GROUP BY 1 ORDER BY 1"));
    }

    [Fact]
    public void Init_FileThatStatesNoCrs_LeavesItToTheUser()
    {
        project.Zip("a.zip", Hectare("a.shp", 2020).Where(file => file.Name != "a.prj"));
        Assert.Contains("../a.zip needs `crs`", Adspipe.Run("init", project["new"], project["a.zip"]).Succeeded().Error);
        Adspipe.Run("run", project["new"]).Refused("`crs` setting");
    }

    [Fact]
    public void Init_FilesButNoSurvey_WritesNothing()
    {
        project.Polygons("boundary.gpkg", Box(0, 0, 9, 9));
        Adspipe.Run("init", project[""]).Refused("adspipe inspect");
        Assert.False(File.Exists(project.Config));
    }
}
