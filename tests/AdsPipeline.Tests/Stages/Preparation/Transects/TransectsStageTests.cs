using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Frame;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Transects;

public sealed class TransectsStageTests : IDisposable
{
    private const string Bare = "crs: EPSG:26913\ndamage: damage_*.gpkg\nagents: { beetle: { dca: 11006 } }\n";

    private readonly TestProject project = new();

    public void Dispose() => project.Dispose();

    [Fact]
    public void Overlay_ByHand()
    {
        VectorField[] fields =
        [
            new("DAMAGE_AREA_ID", typeof(string)), new("DCA_CODE", typeof(int)), new("TREE_COUNT", typeof(double)),
            new("LEGACY_FOREST_TYPE_CODE", typeof(int)), new("ACRES", typeof(double)),
        ];
        project.Layer("damage_2020.gpkg", fields,
        [
            (Box(0, 500, 1000, 1000), ["a", 11006, 40.0, 9000, null]),
            (Box(0, 500, 1000, 1000), ["a", 11009, 7.0, 3000, null]),
            (Box(500, 500, 1000, 500), ["b", 11006, null, 9000, null]),
            (Box(9500, 9000, 1000, 1000), ["half outside", 11009, 10.0, 3000, null]),
            (Point(5000, 5000), ["disc on a boundary", 11006, 6.0, null, 2 / Units.HectaresPerAcre]),
            (Point(5000, 7500), ["bare point", 11006, 3.0, null, null]),
        ]);
        Run();

        Assert.Equal(
            [(1, 75, 100, 20), (2, 50, 50, 20), (3, 0, 0, 0), (4, 0, 0, 0), (5, 1, 1, 3),
                (6, 1, 1, 3), (7, 0, 0, 0), (8, 0, 0, 3), (9, 0, 0, 0), (10, 0, 0, 0)],
            project.Out.Rows<TransectDamage>("WHERE agent = 'beetle'")
                .Select(row => (row.TransectId, Round(row.FootprintHa), Round(row.MappedHa), Round(row.Trees))));
        Assert.Equal(
            [("all", 227, 177, 252, 5, 66, null), ("beetle", 127, 127, 152, 4, 49, SeverityClass.VerySevere)],
            project.Out.Rows<DamageTotal>().Select(row =>
                (row.Agent, Round(row.FootprintHa), Round(row.InFrameHa), Round(row.MappedHa),
                    row.Features, Round(row.Trees), row.SeverityClass)));
        Assert.Equal(
            [(null, 2), ("western fir-spruce", 200), ("mixed conifer", 125)],
            project.Out.Rows<DamageByForestType>("WHERE agent = 'all'").Select(row => (row.ForestType, Round(row.FootprintHa))));
        Assert.Equal(
            [("south", 125), ("central", 2), ("north", 50)],
            project.Out.Rows<DamageByRegion>("WHERE agent = 'all'").Select(row => (row.Region, Round(row.FootprintHa))));
        Assert.Equal([0, 0, 0, 4], project.Out.Rows<DamageBySeverity>().Select(row => row.Transects));
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(0.10, "Light")]
    [InlineData(0.11, "Moderate")]
    [InlineData(0.30, "Moderate")]
    [InlineData(0.31, "Severe")]
    [InlineData(0.49, "Severe")]
    [InlineData(0.50, "VerySevere")]
    [InlineData(double.NaN, null)]
    public void Severity_HasThePapersLimits(double share, string? expected) =>
        Assert.Equal(expected, SeverityClasses.Of(share)?.ToString());

    [Fact]
    public void GroupOf_FollowsTheFloorRule()
    {
        foreach (var (count, groups) in Enumerable.Range(1, 40)
            .SelectMany(count => Enumerable.Range(1, 9).Select(groups => (count, groups))))
        {
            var expected = Enumerable.Range(0, groups)
                .SelectMany(j => Enumerable.Repeat(j, ((j + 1) * count / groups) - (j * count / groups)));
            Assert.Equal(expected, Enumerable.Range(0, count).Select(rank => TransectFrame.GroupOf(rank, count, groups)));
        }
    }

    [Fact]
    public void Forest_StraddlingCellsAreSharedAndBareStripsLeaveTheFrame()
    {
        // Forest from 1,000 m to 2,080 m north of the corner, and 300 m wide, on the 30 m grid.
        var grid = new Grid(400_020, 4_402_080, 30, 10, 36);
        GeoTiff.Write<byte>(project["cover.tif"], grid, TestProject.Crs, new("class"), [.. Enumerable.Repeat((byte)42, 360)]);
        project.Survey(2020, new Damage(Box(0, 0, 100, 3000)));
        project.Configure(Basics + "forest: { path: cover.tif, classes: [41-43] }\nsampling: { strata: 2 }");
        Run();

        Assert.Equal(
            [(2, 30, 1), (3, 2.4, 2)],
            project.Out.Rows<Transect>("WHERE in_frame").Select(row => (row.TransectId, row.ForestHa.Value, row.Stratum.Value)),
            (a, b) => a.Item1 == b.Item1 && Math.Abs(a.Item2 - b.Item2) < 1e-9 && a.Item3 == b.Item3);
        Assert.Equal((30, 20), project.Out.Rows<DamageTotal>().Select(row => (Round(row.FootprintHa), Round(row.InFrameHa))).First());
        project.Run("--stages", "forest", "--set", "forest.classes=[7]").Refused("cover.tif has no forest", "`classes`");
        project.Run("--stages", "forest", "--set", "forest.classes=[]").Refused("add `classes`");
    }

    [Fact]
    public void Forest_FilteredPolygonsWithinTheStudyArea()
    {
        project.Layer(
            "cover.gpkg", [new("kind", typeof(string))], [(Box(0, 0, 9000, 2000), ["forest"]), (Box(0, 2000, 9000, 2000), ["grass"])]);
        project.Polygons("area.gpkg", Box(0, 0, 5000, 4000));
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));
        project.Configure(Bare
            + "study_area: area.gpkg\ntransects: { width_m: 1000 }\nforest: { path: cover.gpkg, filter: kind = 'forest', cell_m: 50 }");
        Run();
        Assert.Equal([(500, 500), (500, 500), (500, 0), (500, 0)],
            project.Out.Rows<Transect>().Select(row => (Round(row.AreaHa), Round(row.ForestHa))));
    }

    [Fact]
    public void SurveyedAreas_GiveSharesAndAWarning()
    {
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));
        project.Polygons("flown_2020.gpkg", Box(-100, -100, 20_000, 1100), Box(0, 500, 2500, 1500));
        project.Configure(Basics + "surveyed: flown_2020.gpkg");
        Assert.Contains("8 of 10 transects that are wholly unflown", Run().Error);
        Assert.Equal([1, 0.25, 0], project.Out.Rows<TransectDamage>("LIMIT 3").Select(row => row.SurveyedShare));
    }

    [Fact]
    public void OwnStripsAndRegions_AreNumberedFromTheSouth()
    {
        project.Polygons("strips.gpkg", Box(0, 2000, 3000, 500), Box(0, 0, 3000, 1000));
        project.Layer(
            "districts.gpkg", [new("NAME", typeof(string))], [(Box(0, 0, 50, 5000), ["O'Neil"]), (Box(50, 0, 5000, 5000), ["East"])]);
        project.Survey(2020, new Damage(Box(0, 0, 200, 3000)));
        project.Configure(Bare + "transects: strips.gpkg\nregions: districts.gpkg");
        Run();
        Assert.Equal([20, 10], project.Out.Rows<TransectDamage>("WHERE agent = 'all'").Select(row => Round(row.FootprintHa)));
        Assert.Equal([("O'Neil", 15), ("East", 45)],
            project.Out.Rows<DamageByRegion>("WHERE agent = 'all'").Select(row => (row.Region, Round(row.FootprintHa))));

        project.Polygons("strips.gpkg", Box(0, 0, 3000, 1000), Box(0, 500, 3000, 1000));
        project.Run("--stages", "frame").Refused("strips.gpkg", "overlaps");
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(45, 5)]
    [InlineData(-30, 5)]
    public void Bearing_DefaultStripsCoverTheData(double bearing, int strips)
    {
        project.Survey(2020, new Damage(Box(0, 0, 3000, 4000)));
        project.Configure(Bare + $"transects: {{ width_m: 1000, bearing: {bearing} }}");
        Run();
        Assert.Equal((strips, 1200), (project.Out.Rows<Transect>().Count, Round(project.Out.Rows<DamageTotal>()[0].InFrameHa)));
    }

    [Fact]
    public void FittedCrsAndFrame_AreKeptWhenAYearIsAdded()
    {
        project.Configure("damage: damage_*.gpkg\ntransects: { width_m: 1000 }");
        project.Survey(2020, new Damage(Box(0, 0, 3000, 3000)));
        Run();
        var before = project.Out.Query("SELECT hex(geom_wkb) FROM transect");
        // UTM's scale is 0.99972 here, 100 km from its meridian.
        Assert.Equal(900 / Math.Pow(0.99972, 2), project.Out.Rows<DamageTotal>()[0].FootprintHa, 0.02);

        project.Survey(2021, new Damage(Box(0, -300_000, 1000, 1000)), new Damage(Box(300_000, -300_000, 1000, 1000)));
        Assert.Contains("--force frame", Run().Error);
        Assert.Equal(before, project.Out.Query("SELECT hex(geom_wkb) FROM transect"));
        Run("--force", "frame");
        Assert.InRange(project.Out.Rows<Transect>().Count, 300, 310);
    }

    [Fact]
    public void Crs_ThatDistortsAreaIsRefused()
    {
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));
        project.Configure(Bare.Replace("26913", "3857"));
        project.Run().Refused("pipeline.yaml", "line 1", "distorts area by 69");
    }

    [Fact]
    public void DataChecks_WarnOfOddYearsStraysAndIdleRules()
    {
        foreach (var year in new[] { 2017, 2018, 2019 })
        {
            project.Survey(year, new Damage(Box(0, 0, 100, 100), Dca: 1));
        }

        project.Survey(2020, new Damage(Box(0, 0, 1000, 1000), Dca: 1), new Damage(Box(90_000, 0, 10, 10), Dca: 1));
        Run();
        Assert.Collection(
            project.Out.Query("SELECT message FROM pipeline_warning").Select(row => (string)row[0]),
            text => Assert.StartsWith("2020: 1 of 2 features lie far outside", text),
            text => Assert.StartsWith("The rule matches nothing in any year for beetle", text),
            text => Assert.StartsWith("2020 is far out of line: 100 ha of damage, against a median of 1 ha", text));
    }

    private static double Round(double? value) => Math.Round(value.Value, 6);

    private CliResult Run(params string[] args) => project.Run(["--stages", "transects", .. args]).Succeeded();
}
