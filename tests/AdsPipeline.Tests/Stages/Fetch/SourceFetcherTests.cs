using System.Text;
using AdsPipeline.Engine.Fetching;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Fetch;

public sealed class SourceFetcherTests : IDisposable
{
    private readonly LoopbackServer server = new();
    private readonly TestProject project = new();

    public void Dispose()
    {
        server.Dispose();
        project.Dispose();
    }

    [Fact]
    public void Run_YearlyAddresses_TakesNewYearsAndFailsOnlyForRequiredOnes()
    {
        var now = DateTime.UtcNow.Year;
        Source($"url: http://user:secret1@{server.Authority}/{{year}}.zip?token=secret2\n    years: {now - 2}-{now + 1}");
        var outputs = new List<CliResult>
        {
            project.Run("--offline").Refused("has not been downloaded"),
            project.Run().Refused($"{now - 2}.zip", "404"),
        };

        Publish(now - 2);
        outputs.Add(project.Run("--stages", "ingest").Succeeded());
        Publish(now - 1);
        var requests = server.Requests.Count;
        Assert.DoesNotContain(project.Stale().Keys, unit => unit.StartsWith("ingest", StringComparison.Ordinal));
        Assert.Contains("Computed 0 work units", project.Run("--stages", "ingest", "--offline").Succeeded().Output);
        Assert.Equal(requests, server.Requests.Count);

        outputs.Add(project.Run("--stages", "ingest").Succeeded());
        Assert.Equal([now - 2, now - 1], project.Out.Query("SELECT year FROM damage_observation ORDER BY 1").Select(row => (int)row[0]));
        Assert.Equal($"http://{server.Authority}/{now - 2}.zip?token=***", project.Out.Rows<SourceFileRow>()[0].Source);

        var files = Directory.GetFiles(project.Out.Folder, "*", SearchOption.AllDirectories);
        string[] texts =
        [
            .. outputs.Select(result => result.Output + result.Error), .. files.Select(
                file => file + File.ReadAllText(file, Encoding.Latin1)),
            project.Out.Scalar<string>("SELECT string_agg(settings) FROM pipeline_run"),
        ];
        Assert.All(texts, text => Assert.DoesNotMatch("secret[12]", text));
    }

    [Fact]
    public void Run_AllYearsFileReplaced_RecomputesTheChangedYearAndKeepsBothEditionsUntilPruned()
    {
        void Edition(params (int Year, int Width)[] rows) => server.Files["/all.gdb.zip"] =
            Zip(Parts("all.gdb", ["SURVEY_YEAR", "DCA_CODE"],
                [.. rows.Select(row => (Box(0, 0, row.Width, 100), new object[] { row.Year, 11006 }))]));
        int Editions() => Directory.GetFiles(project.Out["downloads"], "all.gdb.zip", SearchOption.AllDirectories).Length;
        CliResult Prune(params string[] args) => Adspipe.Run(["prune", project.Config, .. args]).Succeeded();

        Source($"url: {server.Url("/all.gdb.zip")}");
        Edition((2020, 100), (2021, 200));
        project.Run("--stages", "transects").Succeeded();
        server.Files["/all.gdb.zip"] = "<html>Back soon</html>"u8.ToArray();
        project.Run().Refused("web page", "last good copy");

        Edition((2022, 300), (2021, 450), (2020, 100));
        var log = project.Run("--stages", "transects").Succeeded().Error;
        Assert.Matches("(?s)(?=.*transects 2021: computed)(?=.*transects 2022: computed)", log);
        Assert.DoesNotContain("transects 2020", log);
        Assert.Equal(
            [2021, 2.5], Assert.Single(project.Out.Query("SELECT year, round(revision_ha, 4) FROM damage_revision WHERE agent = 'all'")));

        Assert.Contains("Would remove 1 earlier downloads", Prune("--dry-run").Output);
        Prune("--keep-editions");
        Assert.Equal(2, Editions());
        Assert.Single(Directory.GetDirectories(project.Out["units/transects/2021"]));
        Assert.Contains("and 0 unused work units", Prune().Output);
        Assert.Equal(1, Editions());
        Assert.Contains("Computed 0 work units", project.Run("--stages", "transects", "--offline").Succeeded().Output);
    }

    [Fact]
    public void Run_AddressesThatDifferOnlyInTheirQuery_StayApart()
    {
        Source($"url: {server.Url("/get?id=a")}\n  - url: {server.Url("/get?id=b")}");
        server.Next(request => Reply.File(request, Zip(Hectare("a.shp", request.Target.EndsWith('a') ? 2020 : 2021))), times: 2);
        project.Run("--stages", "ingest").Succeeded();
        Assert.Equal([2L, 2L], project.Out.Query("SELECT count(DISTINCT source), count(DISTINCT year) FROM damage_observation")[0]);
    }

    [Fact]
    public void Run_ServerAsksForALongRest_Exits75()
    {
        Source($"url: {server.Url("/a.zip")}");
        server.Next(_ => new(429, null, "Retry-After: 3600"));
        Assert.Equal(75, project.Run().Code);
    }

    [Theory]
    [InlineData("path: https://user:secret@a.invalid/a.zip")]
    [InlineData("https://user:secret@a.invalid/a.zip?token=secret: 1")]
    [InlineData("{ path: a.zip, year: 'https://a.invalid/a.zip?token=secret' }")]
    public void Run_AddressInTheWrongPlace_IsNotEchoed(string entry)
    {
        Source(entry);
        Assert.DoesNotContain("secret", project.Run().Refused().Error);
    }

    [Fact]
    public void Run_LocalFileWithAnotherChecksum_IsRefused()
    {
        project.Zip("a.zip", Hectare("a.shp", 2020));
        Source($"{{ path: a.zip, sha256: '{new string('0', 64)}' }}");
        project.Run().Refused("damage[0].sha256", "has the checksum");
    }

    private void Source(string entry) => project.Configure(Basics.Replace("path: damage_*.gpkg", entry));

    private void Publish(int year) => server.Files[$"/{year}.zip"] = Zip(Parts("a.shp", ["DCA1"], (Box(0, 0, 100, 100), [11006])));
}
