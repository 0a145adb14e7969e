using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Patterns.HotSpotTrends;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Stages.Patterns.HotSpots.HotSpotStageTests;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Patterns.HotSpotTrends;

public class HotSpotTrendStageTests
{
    [Fact]
    public void Run_AClusterThatStaysAndOneThatMoves_IsTracedThroughTimeRegionsAndStands()
    {
        using var project = new TestProject(Basics + """
            density: { weight: trees, radius_m: 400 }
            regions: regions.gpkg
            risk: { agent: beetle, stands: stands.gpkg, elevation: slope.tif }
            """);
        project.Layer(
            "regions.gpkg", [new("name", typeof(string))], [(Box(0, 0, 5000, 10_000), ["west"]), (Box(0, 0, 10_000, 4000), ["south"])]);
        project.Layer(
            "stands.gpkg", [new("age", typeof(double)), new("pine_percent", typeof(double)), new("diameter_cm", typeof(double))],
            [(Box(0, 0, 4000, 10_000), [110.0, 100.0, 30.0]), (Box(4000, 0, 4000, 10_000), [70.0, 50.0, 30.0]),
                (Box(8000, 0, 1000, 10_000), [25.0, 50.0, 30.0]), (Box(9000, 0, 1000, 10_000), [90.0, 0.0, 30.0])]);
        WriteRaster(project["slope.tif"], (_, row) => 2000 - (row * 10));
        project.Survey(2018, [.. Scatter(50, 1000, 1000, 200, 200), .. Scatter(51, 6000, 8000, 200, 200)]);
        project.Survey(2020, [.. Scatter(50, 1000, 1000, 200, 200), .. Scatter(51, 2000, 8000, 200, 200)]);

        project.Run("--stages", "hotspot_trends").Succeeded();

        // Each cluster fills one cell, and its kernel the nine around it. Young pine is a host but is not at risk.
        var summary = project.Out.Rows<HotSpotSummary>("WHERE agent = 'beetle' AND year = 2020").Single();
        Assert.Equal((ConditionedOn.Susceptibility, 2000, 18), (summary.ConditionedOn, summary.CellsAtRisk, summary.HotCells));
        Assert.Equal(new(2020, "beetle", 2018, 36, 36, 36, 0, 0), project.Out.Rows<HotSpotChange>("WHERE agent = 'beetle'").Single());
        Assert.Equal(
            [(HotSpotStatus.Gone, null), (HotSpotStatus.New, 1), (HotSpotStatus.Persistent, (int?)2)],
            project.Out.Rows<HotSpotHistory>("WHERE agent = 'beetle' AND year = 2020 ORDER BY status")
                .Select(row => (row.Status, row.SurveysHot)));
        Assert.Equal(
            [new(2020, "beetle", "south", 800, 9, 9 / 800.0), new(2020, "beetle", "west", 1250, 18, 18 / 1250.0)],
            project.Out.Rows<HotSpotRegion>("WHERE agent = 'beetle' AND year = 2020 ORDER BY region"));

        var profile = project.Out.Rows<HotSpotProfile>("WHERE agent = 'beetle' AND year = 2020 AND region IS NULL")
            .ToLookup(row => row.Variable, row => (row.Class, row.HotCells, row.HostCells));
        Assert.Equal([("20-40", 0, 250), ("60-80", 0, 1000), ("100-120", 18, 1000)], profile["age"]);
        Assert.Equal([("50-60", 0, 1250), ("90-100", 18, 1000)], profile["pine_share"]);
        Assert.Equal("S", Assert.Single(profile["aspect"]).Class);
        Assert.Equal(("1500-1600", 9, 405), profile["elevation"].First());

        project.Survey(2021, Scatter(50, 1000, 1000, 200, 200));
        project.Run("--stages", "hotspot_trends").Succeeded();

        Assert.Equal(
            [(ConditionedOn.ModelledRisk, 4)],
            project.Out.Rows<HotSpotSummary>("WHERE agent = 'beetle' AND year = 2021")
                .Select(row => (row.ConditionedOn, row.Algorithm.Value)));
        Assert.Equal(3, project.Out.Rows<HotSpotHistory>("WHERE agent = 'beetle' AND hotspot_year = 2021").Single().SurveysHot);
    }

    internal static void WriteRaster(string path, Func<int, int, float> valueAt) => GeoTiff.Write<float>(
        path, new Grid(West, South + 10_000, 200, 50, 50), TestProject.Crs, new("synthetic"),
        [.. Enumerable.Range(0, 2500).Select(cell => valueAt(cell % 50, cell / 50))]);
}
