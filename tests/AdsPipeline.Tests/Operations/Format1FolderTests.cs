using System.Formats.Tar;
using System.IO.Compression;
using AdsPipeline.Engine;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Operations;

/// <summary>
/// The stored project was made by commit 8273a03 from synthetic surveys of 2019 to 2021: a run, a plan for 2022, its estimate,
/// a plan for 2023, and an analyst's table and view. Only the report is left out. Never make it again: it stands for what users have.
/// </summary>
public sealed class Format1FolderTests : IDisposable
{
    private const string Frame = "SELECT transect_id, md5(geom_wkb) FROM transect ORDER BY 1";

    private readonly TestProject project = new();

    public Format1FolderTests()
    {
        var stored = Path.Combine(SharedFolder.Repository, "tests", "AdsPipeline.Tests", "Operations", "format-1.tar.gz");
        using var packed = new GZipStream(File.OpenRead(stored), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(packed, project[""], overwriteFiles: true);
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public void Commands_FindAllOfItAndRunOn()
    {
        var frame = project.Out.Query(Frame);
        var estimates = project.Out.Query("FROM survey_estimate");
        var planFiles = PlanFiles();
        Assert.Equal((12, 2, 12), (frame.Count, estimates.Count, planFiles.Count));

        // This survey reaches 5 km farther south, so a frame laid afresh would have other numbers.
        project.Survey("south.gpkg", [new(TestProject.Box(0, -5000, 100, 100), Year: 2018)]);
        project.Run("--set", "damage=[{path: damage_*.geojson}, {path: south.gpkg}]").Succeeded();

        Assert.Equal(frame, project.Out.Query(Frame));
        Assert.Equal(estimates, project.Out.Query("FROM survey_estimate"));
        Assert.Equal(planFiles, PlanFiles());
        Assert.Equal(
            [42, 4L, 8L, 2L, 2023],
            project.Out.Query("""
                SELECT (FROM notes), (SELECT count(DISTINCT year) FROM my_totals), (SELECT count(*) FROM survey_estimate_line),
                    (SELECT count(*) FROM pipeline_run), (SELECT year FROM flight_plan)
                """)[0]);
        Assert.Empty(project.Out.Query("FROM duckdb_tables() WHERE table_name LIKE '%saved%'"));

        Estimate2023();
    }

    [Fact]
    public void Estimate_BeforeAnyNewRun_UsesTheStoredPlanAndEstimate()
    {
        Estimate2023();
        Adspipe.Run("plan", project.Config, "--size", "4", "--keep", project.Out["plans/2022"]).Succeeded();
    }

    [Fact]
    public void Run_StateFileIsCutShort_IsRefusedUntilTheFrameIsForced()
    {
        File.WriteAllText(project.Out["state.json"], File.ReadAllText(project.Out["state.json"])[..200]);
        project.Run("--stages", "frame").Refused("state.json", "--force frame");
        project.Run("--stages", "frame", "--force", "frame").Succeeded();
    }

    private void Estimate2023()
    {
        File.WriteAllText(project["flown_2023.geojson"], File.ReadAllText(project["flown_2022.geojson"]).Replace(": 2022", ": 2023"));
        Adspipe.Run("estimate", project.Out["plans/2023"], project["flown_2023.geojson"]).Succeeded();
        Assert.Equal(
            [[2022, 2021], [2023, 2022]],
            project.Out.Query("SELECT year, earlier_year FROM survey_estimate WHERE agent = 'all' ORDER BY year"));
    }

    private List<string> PlanFiles() =>
    [
        .. Directory.GetFiles(project.Out["plans"], "*", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(project.Out["surveys/2022"])).Order().Select(ContentHash.OfFile),
    ];
}
