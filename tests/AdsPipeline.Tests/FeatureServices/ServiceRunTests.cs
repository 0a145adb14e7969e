using AdsPipeline.Engine.Fetching;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.FeatureServices.ArcGisServer;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.FeatureServices;

/// <summary>From a service to hectares in the database.</summary>
public sealed class ServiceRunTests : IDisposable
{
    private readonly TestProject project = new();

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("EPSG:4326", "damage.gpkg", "2.0.0")]
    [InlineData("EPSG:4269", "damage.shp", "1.1.0")]
    public void Run_RealMapServerThatCapsPagesAndCount_GivesEveryHectareInItsPlace(string crs, string data, string version)
    {
        var holed = Box(0, 0, 1000, 1000).Difference(Box(250, 250, 500, 500));
        var inTwoParts = Box(0, 1000, 100, 100).Union(Box(500, 1000, 200, 100));
        Damage[] damage = [new(holed), new(inTwoParts), .. Enumerable.Range(2, 5).Select(i => new Damage(Box(0, 1000 * i, 100 * i, 100)))];
        TestFiles.Vector(
            project[data], TestProject.Crs, ["YEAR", "DCA_CODE"], [.. damage.Select(one => (one.Shape, new object[] { 2021, one.Dca }))]);
        using var server = new MapServer(project[data], crs, cap: 5);
        server.Rewrite = query => query.Replace("acceptVersions=2.0.0%2C1.1.0%2C1.0.0", $"acceptVersions={version}");

        Source($"url: {server.Url()}");
        project.Run("--stages", "transects").Succeeded();
        Assert.Contains($"version={version}", server.Requests[^1].Target);
        Assert.Equal([75, 3, 2, 3, 4, 5, 6, 0, 0, 0], Hectares("SELECT footprint_ha FROM transect_damage WHERE agent = 'beetle' ORDER BY transect_id"));
    }

    [Theory]
    [InlineData("EPSG:4326", true)]
    [InlineData("EPSG:3035", true)]
    [InlineData("EPSG:31467", true)]
    [InlineData("EPSG:3005", false)]
    [InlineData("EPSG:3413", false)]
    [InlineData("ESRI:102039", false)]
    public void IsNorthingFirst_System_FollowsItsAuthority(string crs, bool expected) =>
        Assert.Equal(expected, AdsPipeline.Geo.Gdal.Crs.Parse(crs).IsNorthingFirst());

    [Theory]
    [InlineData("ESRI:102039", 102039)]
    [InlineData("EPSG:3857", 102100)]
    [InlineData("EPSG:4269", 4269)]
    [InlineData("EPSG:2232", null)]
    public void Run_ArcGisLayerInAnySystem_GivesEveryHectareInItsPlace(string code, int? wkid)
    {
        var crs = AdsPipeline.Geo.Gdal.Crs.Parse(code);
        double[][] Moved(double[][] ring) =>
            [.. ring.Select(point => Reprojection.Between(TestProject.Crs, crs).Apply(point[0], point[1])).Select(point => new[] { point.X, point.Y, 9 })];
        // A hole before its outer ring, a hole that winds the wrong way, and an island in a hole.
        double[][][] rings =
            [[.. Enumerable.Reverse(Ring(100, 100, 500, 500))], Ring(0, 0, 1000, 1000), Ring(700, 700, 200, 200), Ring(200, 200, 100, 100)];
        using var server = new ArcGisServer
        {
            SpatialReference = wkid is null ? new { wkt = crs.Wkt } : new { wkid },
            Features =
            [
                new(1, 2021, new { hasZ = true, rings = rings.Select(Moved) }),
                new(2, 2021, new { rings = new[] { Moved(Ring(0, 1000, 200, 100)) } }),
                new(7, 2021, null),
            ],
        };

        Source($"url: {server.Url()}");
        project.Run("--stages", "transects").Succeeded();
        Assert.Equal([72, 2], Hectares("SELECT footprint_ha FROM transect_damage WHERE agent = 'beetle' AND transect_id < 3 ORDER BY transect_id"));
        Assert.Equal("7", project.Out.Scalar<string>("SELECT feature_id FROM ingest_problem WHERE action = 'left_out'"));
    }

    [Fact]
    public void Run_ServiceEditedInOneYear_RecomputesThatYearAlone()
    {
        using var server = new ArcGisServer
        {
            Features = [.. ArcGisServer.Hectares(5, 2020), .. ArcGisServer.Hectares(6, 2021, firstId: 6)],
            Points = [new(1, 2021, new { x = West + 50, y = South + 5050 })],
            LastEditDate = 1,
        };
        Source($"url: {server.Url("")}\n    layers: ['*']");
        project.Run("--stages", "transects").Succeeded();
        Assert.Equal(12L, project.Out.Scalar<long>("SELECT count(*) FROM damage_observation"));
        Assert.Equal(server.Url("").ToString(), Assert.Single(project.Out.Rows<SourceFileRow>()).Source);
        Assert.Contains("Computed 0 work units", project.Run("--stages", "transects").Succeeded().Output);

        // Loaded again, as publishers do, so that every feature has a new id.
        server.Features = [.. server.Features.SkipLast(2).Select(feature => feature with { Id = 1000 - feature.Id })];
        var log = project.Run("--stages", "transects", "--force", "fetch").Succeeded().Error;
        Assert.Contains("transects 2021: computed", log);
        Assert.DoesNotContain("transects 2020", log);

        var requests = server.Requests.Count;
        Assert.Contains("Computed 0 work units", project.Run("--stages", "transects", "--offline").Succeeded().Output);
        Assert.Equal(requests, server.Requests.Count);
    }

    [Fact]
    public void Run_YearInTheFilter_GivesEachYearItsOwnCopyAndSkipsAnEmptyOne()
    {
        var now = DateTime.UtcNow.Year;
        using var server = new ArcGisServer
        {
            Features = [.. Enumerable.Range(1, 3).SelectMany(back => ArcGisServer.Hectares(back, now - back, firstId: 10 * back))],
        };
        Source($"url: {server.Url()}?where=SURVEY_YEAR={{year}}\n    years: {now - 3}-");
        project.Run("--stages", "ingest").Succeeded();
        Assert.Equal([3, 2, 1], Hectares("SELECT sum(area_ha) FROM damage_observation GROUP BY year ORDER BY year"));
        Assert.Equal(3, project.Out.Rows<SourceFileRow>().DistinctBy(file => file.Source).Count());
    }

    [Fact]
    public void Run_KilledWhilePaging_GoesOnFromItsLastPage()
    {
        using var server = new ArcGisServer { Features = ArcGisServer.Hectares(18), LastEditDate = 1 };
        server.BeforePage = (page, _) => page == 4 ? new Reply(503, null, "Retry-After: 200") : null;
        Source($"url: {server.Url()}");
        using (var program = new RunningProgram("run", project.Config, "--stages", "ingest"))
        {
            program.WaitFor("trying again");
            Assert.True(program.Kill());
        }

        project.Run("--stages", "ingest").Succeeded();
        Assert.Equal(6, server.Pages);
        Assert.Equal([18], Hectares("SELECT sum(area_ha) FROM damage_observation"));
    }

    private void Source(string entry) => project.Configure(Basics.Replace("path: damage_*.gpkg", entry));

    private List<double> Hectares(string sql) => project.Out.Query(sql).ConvertAll(row => Math.Round((double)row[0], 2));
}
