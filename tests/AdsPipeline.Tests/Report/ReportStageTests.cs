using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Report;

public sealed class ReportStageTests
{
    private const string Quick = Basics + "sampling: { replicates: 20, sizes: [5] }\n";

    [Fact]
    public void Run_SampleWhoseLinesAreNotRecorded_IsNeverAFall()
    {
        // 10 ha on each of ten transects; then 12 ha on each of the four that were flown.
        using var project = new TestProject(Quick);
        project.Survey(2020, OnTransects(10, hectares: 10));
        project.Survey(2021, OnTransects(4, hectares: 12));
        project.Run("--set", "sampling.sampled_years=[2021]").Succeeded();

        var answer = DamageAnswer(project);
        Assert.Contains("48 ha seen where flown", answer);
        Assert.Contains("Only a sample of lines was flown in 2021", answer);
        Assert.DoesNotMatch("down|up |100 ha of", answer);
        Assert.Equal(0, project.Out.Scalar<long>("SELECT count(*) FROM flown_transect_damage WHERE year = 2021"));
    }

    [Fact]
    public void Run_NewYear_DrawsOnlyThatYearAndGivesThePageOfAFreshRun()
    {
        using var project = new TestProject(Quick);
        project.Survey(2009, OnTransects(4, hectares: 5));
        project.Survey(2020, OnTransects(10, hectares: 10));
        project.Run().Succeeded();
        Assert.Empty(project.Stale("--set", "lock_wait_s=1"));
        Assert.Equal(["report page"], project.Stale("--set", "report.units=acres").Keys);

        project.Survey(2021, OnTransects(7, hectares: 20));
        project.Run().Succeeded();
        project.Run("--output", project["elsewhere"], "--threads", "1").Succeeded();

        // Kept: the base map, both maps of both earlier years, and the tables of the 2000s.
        Assert.Equal(6, project.Out.Scalar<int>("SELECT units_reused FROM pipeline_stage_run WHERE run_id = 2 AND stage = 'report'"));
        Assert.Equal(File.ReadAllBytes(project["elsewhere/report/index.html"]), File.ReadAllBytes(project.Out["report/index.html"]));
    }

    [Fact]
    public void Run_AfterAnEstimate_StatesItWithItsInterval()
    {
        using var project = new TestProject(Quick);
        project.Survey(2020, OnTransects(10, hectares: 10));
        project.Survey("sample.gpkg", OnTransects(10, hectares: 13).Select(damage => damage with { Year = 2021 }));
        project.Run().Succeeded();
        Adspipe.Run("plan", project.Config, "--size", "5").Succeeded();
        Adspipe.Run("estimate", project.Out["plans/2021"], project["sample.gpkg"]).Succeeded();

        project.Run().Succeeded();

        Assert.Contains("The 2021 sample of 5 lines puts damage on the whole frame at 130 ha (95% interval", DamageAnswer(project));
        Assert.Empty(project.Stale());
    }

    [Fact]
    public void Run_EveryPublishedRasterHasAStyleForQgis()
    {
        var rasters = Directory.GetFiles(Sample.Results.Folder, "*.tif", SearchOption.AllDirectories)
            .Where(path => !path.StartsWith(Sample.Results["units"], StringComparison.Ordinal)).ToList();

        Assert.Contains(Sample.Results[Path.Combine("rasters", "forest.tif")], rasters);
        Assert.All(rasters, path => Assert.NotEmpty(XDocument.Load(Path.ChangeExtension(path, ".qml")).Descendants("item")));
    }

    private static IEnumerable<Damage> OnTransects(int count, double hectares) =>
        Enumerable.Range(0, count).Select(strip => new Damage(Box(1000, (strip * 1000) + 100, hectares * 100, 100)));

    private static string DamageAnswer(TestProject project)
    {
        var html = Regex.Match(File.ReadAllText(project.Out["report/index.html"]), "(?s)<article id=\"answer-damage\">.*?</article>").Value;
        return WebUtility.HtmlDecode(Regex.Replace(html, "<[^>]+>", ""));
    }
}
