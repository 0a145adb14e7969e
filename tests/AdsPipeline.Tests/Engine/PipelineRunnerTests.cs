using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Engine;

public sealed class PipelineRunnerTests : IDisposable
{
    private readonly TestProject project = new();

    public PipelineRunnerTests()
    {
        project.Survey(2019, new Damage(Box(0, 0, 100, 100)));
        project.Survey(2020, new Damage(Box(0, 0, 200, 100)));
    }

    private List<PipelineStageRun> LastRun => project.Out.Rows<PipelineStageRun>("WHERE run_id = (SELECT max(run_id) FROM pipeline_run)");

    private IEnumerable<double> Footprints => project.Out.Rows<DamageTotal>("WHERE agent = 'all'").Select(row => row.FootprintHa);

    public void Dispose() => project.Dispose();

    [Fact]
    public void Status_BeforeAnyRunIsAllStaleAndWritesNothing()
    {
        var stale = project.Stale();
        Assert.Equal("never computed", stale["ingest damage_2019.gpkg"]);
        Assert.StartsWith("waits for", stale["transects *"]);
        Assert.False(Directory.Exists(project.Out.Folder));
    }

    [Fact]
    public void Status_GivesTheReason()
    {
        Run();
        Assert.Equal("setting agents changed", project.Stale("--set", "agents.beetle.dca=[1]")["transects 2019"]);
        project.Survey(2020, new Damage(Box(0, 0, 300, 100)));
        project.Survey(2021, new Damage(Box(0, 0, 300, 100)));
        var stale = project.Stale();
        Assert.Equal("file damage_2020.gpkg changed", stale["ingest damage_2020.gpkg"]);
        Assert.Equal("waits for the 2020 survey", stale["transects 2020"]);
        Assert.Equal("waits for ingest damage_2021.gpkg", stale["transects 2021"]);
        Assert.DoesNotContain("transects 2019", stale.Keys);
    }

    [Fact]
    public void RepublishedFile_RecomputesOnlyChangedYearsAndRecordsTheRevision()
    {
        Damage[] old = [new(Box(0, 0, 100, 100), Year: 2019), new(Box(500, 0, 100, 100), Year: 2019), new(Box(0, 0, 100, 100), Year: 2020)];
        project.Configure(Basics.Replace("damage_*", "all"));
        project.Survey("all.gpkg", old);
        Run();
        project.Survey("all.gpkg", [new(Box(0, 0, 400, 100), Year: 2020), old[1], old[0]]);
        var log = Run().Error;

        Assert.Contains("transects 2020: computed", log);
        Assert.DoesNotContain("transects 2019: computed", log);
        Assert.Equal([new(2, 2020, "all", 1, 4, 3), new(2, 2020, "beetle", 1, 4, 3)], project.Out.Rows<DamageRevision>());
    }

    [Fact]
    public void Force_ComputesAgainAndAnEqualResultStopsThere()
    {
        Run();
        Run("--force", "ingest");
        Assert.Equal(["ingest"], LastRun.Where(stage => stage.UnitsRun > 0).Select(stage => stage.Stage));
        project.Run("--force", "transect").Refused("Did you mean 'transects'?");
        project.Run("--stages", "forest").Refused("forest cannot run");
    }

    [Fact]
    public void Years_CanBeAddedAnywhereAndRemoved()
    {
        Run();
        project.Survey(2021, new Damage(Box(0, 0, 300, 100)));
        Run();
        Assert.Equal([1, 2, 3], Footprints);
        project.Survey(2018, new Damage(Box(0, 0, 400, 100)));
        File.Delete(project["damage_2020.gpkg"]);
        Run();
        Assert.Equal([4, 1, 3], Footprints);
        Assert.Equal([4, 1, 3], ParquetFile.Read<DamageTotal>(project.Out["tables/damage_total.parquet"])
            .Where(row => row.Agent == "all").Select(row => row.FootprintHa));
    }

    [Fact]
    public void FailedRun_LeavesTheResultsAsTheyWere()
    {
        Run();
        var before = File.ReadAllBytes(project.Out["ads.duckdb"]);
        project.Survey(2020, new Damage(Box(0, 0, 900, 100)));
        File.WriteAllText(project["damage_2021.gpkg"], "<html>Not found</html>");
        project.Run().Refused("damage_2021.gpkg", "cannot be read");
        Assert.Equal(before, File.ReadAllBytes(project.Out["ads.duckdb"]));
    }

    [Fact]
    public void LargeFileThatRotsUnseen_IsRebuiltWhenItIsNeeded()
    {
        project.Survey(2020, Enumerable.Range(0, 4000).Select(i => new Damage(Box(i % 100 * 10, i / 100 * 10, 10, 10))));
        Run();
        var file = Directory.GetFiles(project.Out["units/transects"], "shapes.bin", SearchOption.AllDirectories)
            .MaxBy(path => new FileInfo(path).Length);
        var (bytes, written) = (File.ReadAllBytes(file), File.GetLastWriteTimeUtc(file));
        bytes[^3] ^= 1;
        File.WriteAllBytes(file, bytes);
        File.SetLastWriteTimeUtc(file, written);

        Assert.Contains("Computed 0 work units", Run().Output);
        Assert.Contains("A work file of transects 2020", project.Run("--stages", "grids").Succeeded().Error);
        Assert.Equal([1, 40], Footprints);
    }

    [Fact]
    public void Publish_KeepsAnalystsObjectsAndRestoresItsOwn()
    {
        Run();
        Alter("CREATE TABLE notes AS SELECT 42 AS x; CREATE VIEW mine AS SELECT sum(footprint_ha) FROM damage_total WHERE agent = 'all'; "
            + "DROP TABLE transect");
        File.Delete(project.Out["tables/transect.parquet"]);
        project.Survey(2020, new Damage(Box(0, 0, 900, 100)));
        Run();
        Assert.Equal((42, 10.0, 10),
            (project.Out.Scalar<int>("FROM notes"), project.Out.Scalar<double>("FROM mine"), project.Out.Rows<Transect>().Count));
        Assert.Equal(10, ParquetFile.Read<Transect>(project.Out["tables/transect.parquet"]).Count);
    }

    [Fact]
    public void PartialRun_OutdatesLaterStages_WithdrawsTheirTablesExportsRastersAndReport()
    {
        project.Configure(Basics + "density: { radius_m: 2000, cell_m: 1000 }");
        project.Run().Succeeded();
        const string Lines = "SELECT DISTINCT md5(geom_wkb) FROM flight_plan_line";
        var oldLines = project.Out.Query(Lines);
        Assert.NotEmpty(oldLines);

        Assert.Contains("were withdrawn", Run("--set", "transects.width_m=500").Error);
        Assert.All(project.Out.Query(Lines), line => Assert.DoesNotContain(line, oldLines));
        Assert.Empty(project.Out.Query("FROM sampling_simulation"));
        Assert.Empty(project.Out.Query($"FROM {Sql.ReadParquet([project.Out["tables/sampling_simulation.parquet"]])}"));
        Assert.False(File.Exists(project.Out["report/index.html"]));

        project.Run("--stages", "ingest", "--set", "crs=EPSG:5070").Succeeded();
        Assert.Equal("EPSG:5070", project.Out.Scalar<string>("SELECT value FROM pipeline_metadata WHERE key = 'crs_code'"));
        Assert.Empty(project.Out.Rows<Transect>());
        Assert.Empty(project.Out.Query("FROM next_flight"));
        Assert.False(Directory.Exists(project.Out["rasters"]));
    }

    [Fact]
    public void StageThatLosesItsInput_LosesItsFiles()
    {
        project.Polygons("cover.gpkg", Box(0, 0, 1000, 1000));
        Run("--set", "forest=cover.gpkg");
        Assert.True(File.Exists(project.Out["rasters/forest.tif"]));
        Run();
        Assert.False(File.Exists(project.Out["rasters/forest.tif"]));
    }

    [Fact]
    public void MovedProject_IsStillCurrentInAnAwkwardFolder()
    {
        Run();
        using var elsewhere = new TempFolder();
        var moved = elsewhere["it's [a] *; year=1"];
        Directory.Move(project[""], moved);
        Directory.CreateDirectory(project[""]);
        var output = Adspipe.Run("run", moved, "--stages", "transects", "--force", "publish").Succeeded().Output;
        Assert.Contains("Computed 0 work units", output);
        Assert.Equal("sum\n3\n", Adspipe.Run("query", "SELECT sum(footprint_ha) AS sum FROM damage_total WHERE agent = 'all'",
            "--output", moved + "/out", "--format", "csv").Output);
    }

    private void Alter(string sql)
    {
        using var database = WarehouseFile.OpenForWriting(project.Out["ads.duckdb"]);
        database.Execute(sql);
    }

    private CliResult Run(params string[] args) => project.Run(["--stages", "transects", .. args]).Succeeded();
}
