using System.Text;
using AdsPipeline.Engine;
using AdsPipeline.Geo;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

public sealed class IngestStageTests(AwkwardSurveys run) : IClassFixture<AwkwardSurveys>
{
    [Theory]
    [InlineData(1981, "macOS litter")]
    [InlineData(1982, "nested folders")]
    [InlineData(1983, "a .gdb inside a .gdb")]
    [InlineData(1984, "a readme and look-up tables")]
    [InlineData(1985, "capitals")]
    [InlineData(1986, "a zip inside a zip")]
    [InlineData(1987, "a geodatabase's bare files")]
    [InlineData(1988, "no .prj, with crs")]
    [InlineData(1989, "a loose shapefile in capitals")]
    [InlineData(1990, "flown areas beside it")]
    [InlineData(1992, "the same layer in two formats")]
    [InlineData(1994, "the year in the zip's name")]
    [InlineData(2001, "Web Mercator")]
    [InlineData(2002, "degrees")]
    [InlineData(2003, "feet")]
    [InlineData(2004, "heights")]
    [InlineData(2005, "heights and measures")]
    [InlineData(2009, "year 0, and the year in the layer's name")]
    [InlineData(2011, "codes as text")]
    [InlineData(2012, "codes as reals")]
    [InlineData(2030, "a valid year field before `year`")]
    [InlineData(2031, "`year` before the file's name")]
    [InlineData(2033, "`fields` and `years`")]
    public void Run_AwkwardFile_IsTheCleanHectare(int year, string awkwardness)
    {
        var row = Assert.Single(run.Observations[year]);
        Assert.True(row.DcaCode == "11006" && Math.Abs(row.AreaHa.Value - 1) < 1e-6, $"{awkwardness}: {row}");
        Assert.True(double.IsNaN(Wkb.Read(row.GeomWkb).Coordinate.Z));
    }

    [Fact]
    public void Run_DamageAndFlownInOneZip_ReadsEachAsWhatItIs() =>
        Assert.Equal([(1990, 100.0)], run.Surveyed.Select(area => (area.Year, area.AreaHa)));

    [Theory]
    [InlineData(2006)]
    [InlineData(2010)]
    public void Run_Circle_HasAreaPi(int year) => Assert.Equal(Math.PI, Assert.Single(run.Observations[year]).AreaHa.Value * 1e4, 1e-4);

    [Fact]
    public void Run_BowTie_IsRepairedToArea50()
    {
        Assert.Equal(50, Assert.Single(run.Observations[2007]).AreaHa.Value * 1e4, 1e-9);
        Assert.Equal(ProblemAction.Repaired, Assert.Single(run.Problems[2007]).Action);
    }

    [Fact]
    public void Run_BadGeometryBetweenGoodRows_KeepsTheGoodAndListsTheBad()
    {
        Assert.Equal(["5", "9"], run.Observations[2008].Select(row => row.FeatureId));
        Assert.Equal(["6", "7", "8"], run.Problems[2008].Where(row => row.Action == ProblemAction.LeftOut).Select(row => row.FeatureId));
    }

    [Fact]
    public void Run_CoordinatesOffTheEarth_AreLeftOut() =>
        Assert.Equal(FeaturePlacing.NoPlace, Assert.Single(run.Problems[2014]).Problem);

    [Fact]
    public void Run_EmptyFile_IsASurveyWithoutDamageAndSaysSo() => Assert.Contains("none_2015.geojson has no features", run.Log);

    [Fact]
    public void Run_StarsAndWindows1252_AreNullAndDecoded() =>
        Assert.Equal([("Cañon –1", null)], run.Observations[2013].Select(row => (row.FeatureId, row.Trees)));

    [Fact]
    public void Run_SameYearInTwoSources_CountsTheSharedFeatureOnceAndSaysSo()
    {
        Assert.Equal(3, run.Observations[1991].Sum(row => row.AreaHa).Value, 1e-9);
        Assert.StartsWith("duplicate of feature 0 in first.zip", Assert.Single(run.Problems[1991]).Problem);
        Assert.StartsWith("duplicate", Assert.Single(run.Problems[1992]).Problem);
        Assert.Contains("1991 comes from 2 files or layers (first.zip, second.zip)", run.Log);
    }

    [Fact]
    public void Run_LegacySlots_SkipsTheEmptyOneAndKeepsUnknownCodes()
    {
        var rows = run.Observations[2021].ToList();
        Assert.Equal([("11006", "108", 910), ("90000", null, null)], rows.Select(row => (row.DcaCode, row.HostCode, row.ForestTypeCode)));
        Assert.Equal(2 * 2.471054, rows[0].Trees.Value, 1e-5);
        Assert.Equal(7, rows[1].Trees);
    }

    [Fact]
    public void Run_IdsFeatureRepeatedForEachAgent_IsOneFeature()
    {
        Assert.Equal([20, null], run.Observations[2022].Select(row => row.PercentAffected));
        Assert.Single(DamageFeature.Group([.. run.Observations[2022]]));
    }

    [Fact]
    public void Run_Points_PreferCountsToClassesAndKeepTheirArea()
    {
        Assert.Equal([(4, 0.1012), (10.5, -1)], run.Observations[2023].Select(row => (row.Trees.Value, Math.Round(row.AreaHa ?? -1, 4))));
        var spot = Assert.Single(run.Observations[2024]);
        Assert.Equal(
            (FeatureKind.Point, "IBM", "S", 12, 0.25), (spot.Kind, spot.DcaCode, spot.Severity, spot.Trees.Value, spot.AreaHa.Value));
    }

    [Fact]
    public void Run_HelicopterTable_GivesPointsFromDegrees()
    {
        Assert.Equal(
            [("4", "IBM", 3), ("6", "IBM", 0)], run.Observations[2032].Select(row => (row.FeatureId, row.DcaCode, row.Trees.Value)));
        Assert.Equal("5", Assert.Single(run.Problems[2032]).FeatureId);

        // 105 degrees west is the central meridian of UTM zone 13.
        Assert.Equal(500_000, Wkb.Read(run.Observations[2032].First().GeomWkb).Coordinate.X, 2.0);
    }

    [Fact]
    public void Run_EveryFeatureRead_IsStoredOrListedOrOfAnotherYear()
    {
        var listed = run.Problems.SelectMany(year => year)
            .Count(row => row is { Action: ProblemAction.LeftOut, Layer: not null, FeatureId: not null });
        Assert.Equal((5, 5), (listed, run.Layers.Sum(layer => layer.FeaturesLeftOut)));
        Assert.Equal(1, run.Layers.Sum(layer => layer.FeaturesInOtherYears));
        Assert.Empty(run.Observations[2034]);
    }

    [Theory]
    [InlineData("a.prj", "`crs` setting of damage[0]")]
    [InlineData("a.shx", "a.shx")]
    [InlineData("a.dbf", ".dbf")]
    [InlineData("a.shp", "has a .shx but no .shp")]
    public void Run_ShapefileWithoutAPart_IsRefused(string part, string expected) =>
        Refusal("a.zip", Zip(Hectare("a.shp", 2020).Where(file => file.Name != part)), expected);

    [Theory]
    [InlineData("a.shp")]
    [InlineData("a.dbf")]
    public void Run_ShapefileWithAPartCutShort_IsRefused(string part)
    {
        var files = Parts(
            "a.shp", ["YEAR", "DCA"], [.. Enumerable.Range(0, 50).Select(i => (Box(i * 200, 0, 100, 100), new object[] { 2020, 1 }))]);
        Refusal(
            "a.zip", Zip(files.Select(file => (file.Name, file.Name == part ? file.Content[..(file.Content.Length / 2)] : file.Content))),
            "cut short");
    }

    [Fact]
    public void Run_CutZipOrWebPage_IsRefused()
    {
        Refusal("a.zip", Zip(Hectare("a.shp", 2020))[..^40], "not a whole zip");
        Refusal("a.zip", "<html>Moved</html>"u8.ToArray(), "web page");
        Refusal("a.gpkg", "<html>Moved</html>"u8.ToArray(), "cannot be read");
    }

    [Fact]
    public void Run_NoYearAnywhere_IsRefused() => Refusal("a.zip", Zip(Parts("a.shp", ["DCA1"], (Box(0, 0, 9, 9), [1]))), "Set `year`");

    [Theory]
    [InlineData("x,y,trees,year\n1,2,3,2020", "", "`crs` setting")]
    [InlineData("lon,lat,trees,year\n-105,40,3,2020", ", crs: 26913", "not in degrees")]
    [InlineData("lon,lat,trees,year\n40,-105,3,2020", "", "row 2, column 'lat': -105 is beyond 90")]
    [InlineData("lon,lat,trees,year\n-105,40,-3,2020", "", "row 2, column 'trees': -3 is negative")]
    [InlineData("lon,lat,trees,year\n-105,40,3,20", "", "four digits")]
    [InlineData("lon,lat,trees,year\n-105,40,few,2020", "", "'few' is not a number")]
    [InlineData("lon,lat,trees,year\n-105,40,3,2020", ", fields: { trees: Tres }", "Did you mean 'trees'")]
    [InlineData("east,north,trees\n1,2,3", "", "no column 'x'")]
    public void Run_BadPointTable_IsRefused(string text, string settings, string expected) =>
        Refusal("a.csv", Encoding.UTF8.GetBytes(text), expected, settings);

    [SharedFact]
    public void Run_BritishColumbiaSurvey_MatchesItsPublishedAreas()
    {
        var path = SharedFolder.File("data/british-columbia/overview_survey.geojson");
        using var project = new TestProject($"crs: EPSG:3005\ndamage: {Json.Write(path)}");
        project.Run("--stages", "ingest").Succeeded();
        var published = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(path))["features"].AsArray()
            .Select(feature => feature["properties"]).ToList();
        var rows = project.Out.Rows<DamageObservation>();
        Assert.Equal(
            published.Select(row => ((int)row["CAPTURE_YEAR"], (string)row["PEST_SPECIES_CODE"])).Order(),
            rows.Select(row => (row.Year, row.DcaCode)).Order());
        Assert.Equal(1, rows.Sum(row => row.AreaHa).Value / published.Sum(row => (double)row["AREA_HA"]), 0.005);
    }

    private static void Refusal(string name, byte[] content, string expected, string settings = "")
    {
        using var project = new TestProject($"crs: EPSG:26913\ndamage: {{ path: {name}{settings} }}");
        File.WriteAllBytes(project[name], content);
        project.Run("--stages", "ingest").Refused(name, expected);
        Assert.False(File.Exists(project.Out["ads.duckdb"]));
    }
}
