using AdsPipeline.Geo;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Stages.Patterns.Density;
using AdsPipeline.Tests.Stages.Patterns.HotSpotTrends;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Patterns.HotSpots;

public class HotSpotStageTests
{
    private const string ByTrees = Basics + "density: { weight: trees, radius_m: 600, cell_m: 100 }\n";

    [Fact]
    public void Run_UniformPointsThenAPlantedCluster_FindsOnePercentThenTheCluster()
    {
        using var project = new TestProject(ByTrees);
        project.Survey(2019, Scatter(8000, -15_000, -15_000, 40_000, 40_000));
        project.Survey(2020, [.. Scatter(500, 0, 0, 10_000, 10_000), .. Scatter(80, 6000, 3000, 600, 600)]);

        project.Run("--stages", "hotspots").Succeeded();

        var summaries = project.Out.Rows<HotSpotSummary>("WHERE agent = 'all' ORDER BY year");
        Assert.Equal(
            (160_000, ConditionedOn.DataExtent, 3), (summaries[0].CellsAtRisk, summaries[0].ConditionedOn, summaries[0].Algorithm));
        Assert.Equal(0.01, summaries[0].HotShare.Value, 0.003);
        var spots = project.Out.Rows<HotSpot>("WHERE agent = 'all' AND year = 2020 ORDER BY hotspot_id");
        var (pValues, density) = (OutputRaster.Read(project.Out, "hotspots/all_2020"), OutputRaster.Read(project.Out, "density/all_2020"));
        Assert.True(Wkb.Read(spots[0].GeomWkb).Contains(Box(6000, 3000, 600, 600)));
        Assert.Equal(density.Values.Max(), spots[0].PeakDensity, 1e-5);
        Assert.All(spots, spot => Assert.Equal(spot.AreaHa, Wkb.Read(spot.GeomWkb).Area / 10_000, 1e-6));
        Assert.Equal(density.Grid, pValues.Grid);
        Assert.Equal(summaries[1].HotCells, spots.Sum(spot => spot.AreaHa));
        Assert.Equal(
            (summaries[1].HotCells, summaries[1].CellsAtRisk), (pValues.Values.Count(p => p <= 0.01), pValues.Values.Count(p => p > 0)));
        Assert.DoesNotContain(pValues.Values.Zip(density.Values), cell => cell.Second == 0 && cell.First < 1);
    }

    [Fact]
    public void Run_ForestThatWasPartlyFlown_TestsAndFillsOnlyWhatWasFlown()
    {
        using var project = new TestProject(
            ByTrees + "forest: { path: forest.gpkg, cell_m: 50 }\nsurveyed: [flown.gpkg]\n"
            + "hotspots: { cold_spots: true, control: family_wise, alpha: 0.05 }");
        project.Polygons("forest.gpkg", Box(0, 0, 4000, 10_000));
        project.Polygons("flown.gpkg", Box(0, 0, 10_000, 5000));
        var gap = Box(1000, 1000, 1600, 1600);
        project.Survey(
            2020, [.. Scatter(1500, 0, 0, 4000, 5000).Where(point => !gap.Contains(point.Shape)), new(Point(9000, 1000), Trees: 9999)]);

        project.Run("--stages", "hotspots").Succeeded();

        var summary = project.Out.Rows<HotSpotSummary>("WHERE agent = 'beetle'").Single();
        var cold = OutputRaster.Read(project.Out, "hotspots/beetle_2020", band: 4);
        Assert.Equal((2000, ConditionedOn.ForestShare, 1), (summary.CellsAtRisk, summary.ConditionedOn, summary.FeaturesOutOfReach));
        Assert.Equal((float.NaN, float.NaN), (cold[2000, 5050], cold[4050, 2000]));
        Assert.Equal(summary.ColdCells, cold.Values.Count(p => p <= 0.05));
        Assert.True(
            Wkb.Read(project.Out.Rows<ColdSpot>("WHERE agent = 'beetle' AND coldspot_id = 1").Single().GeomWkb).Contains(gap.Centroid));
    }

    [Fact]
    public void Run_NoForestWasFlown_SaysSoAndLeavesTheShareNull()
    {
        using var project = new TestProject(ByTrees + "forest: { path: forest.gpkg, cell_m: 50 }\nsurveyed: [flown.gpkg]");
        project.Polygons("forest.gpkg", Box(0, 0, 4000, 10_000));
        project.Polygons("flown.gpkg", Box(5000, 0, 5000, 5000));
        project.Survey(2020, Scatter(5, 5000, 0, 5000, 5000));

        var run = project.Run("--stages", "hotspot_trends").Succeeded();

        Assert.Contains("No cell is at risk", run.Error);
        Assert.Equal([(0, null), (0, null)], project.Out.Rows<HotSpotSummary>().Select(row => (row.CellsAtRisk, row.HotShare)));
        Assert.All(OutputRaster.Read(project.Out, "hotspots/all_2020").Values, p => Assert.Equal(float.NaN, p));
    }

    [Fact]
    public void Run_TooFewRandomizationsForTheRate_WarnsWithTheNumberNeeded()
    {
        using var project = new TestProject(ByTrees + "hotspots: { control: false_discovery_rate }");
        project.Survey(2020, Scatter(300, 0, 0, 10_000, 10_000));

        var run = project.Run("--stages", "hotspots").Succeeded();

        Assert.Matches(@"99 randomizations are too few .* at least \d+", run.Error);
        Assert.All(project.Out.Rows<HotSpotSummary>(), row => Assert.Contains("too few", row.Note));
    }

    [Fact]
    public void Run_AnotherYearAgentAndThreadCount_LeavesTheRastersAsTheyWere()
    {
        using var project = new TestProject(ByTrees);
        project.Survey(2020, Scatter(400, 0, 0, 15_000, 15_000).Select(point => point with { Shape = point.Shape.Buffer(120, 2) }));
        byte[][] Rasters() => [File.ReadAllBytes(project.Out["rasters/hotspots/beetle_2020.tif"]),
            File.ReadAllBytes(project.Out["rasters/density/beetle_2020.tif"])];
        project.Run("--stages", "hotspots", "--threads", "1").Succeeded();
        var before = Rasters();

        project.Survey(2019, Scatter(50, -9000, 0, 10_000, 30_000));
        project.Run("--stages", "hotspots", "--threads", "2", "--set", "agents.spruce.dca=11009").Succeeded();

        Assert.Equal(6, project.Out.Rows<HotSpotSummary>().Count);
        Assert.Equal(before, Rasters());
    }

    [Fact]
    public void Run_DamageThatFollowsASuppliedRisk_IsHotOnlyForTheAgentWithoutIt()
    {
        using var project = new TestProject(
            Basics + "density: { weight: trees, radius_m: 400 }\nhotspots: { algorithm: 3 }\nsurveyed: [flown.gpkg]\n"
            + "risk: { rasters: [{ agent: beetle, path: west.tif }, { agent: beetle, year: 2021, path: north.tif }] }");
        project.Polygons("flown.gpkg", Box(0, 0, 10_000, 8000));
        HotSpotTrendStageTests.WriteRaster(project["west.tif"], (column, row) => row < 5 ? float.NaN : column < 10 ? 16 : 1);
        HotSpotTrendStageTests.WriteRaster(project["north.tif"], (_, row) => row < 10 ? 1 : 0);
        project.Survey(2020, [.. Scatter(2000, 0, 0, 2000, 8000), .. Scatter(500, 2000, 0, 8000, 8000)]);
        project.Survey(2021, Scatter(5, 0, 0, 2000, 8000));

        var run = project.Run("--stages", "hotspots").Succeeded();

        var rows = project.Out.Rows<HotSpotSummary>().ToDictionary(row => (row.Year, row.Agent));
        Assert.Equal((ConditionedOn.SuppliedRaster, 2000), (rows[(2020, "beetle")].ConditionedOn, rows[(2020, "beetle")].CellsAtRisk));
        Assert.InRange(rows[(2020, "beetle")].HotShare.Value, 0, 0.025);
        Assert.InRange(rows[(2020, "all")].HotShare.Value, 0.17, 0.23);
        Assert.Equal(ConditionedOn.SurveyedArea, rows[(2021, "beetle")].ConditionedOn);
        Assert.Contains("Hot spots in 2021 for beetle: The risk is zero wherever the survey flew", run.Error);
    }

    [Fact]
    public void Run_Sample_ConditionsThePineBeetleOnItsModelledRisk() => Assert.Equal(
        [(ConditionedOn.Susceptibility, 4), .. Enumerable.Repeat((ConditionedOn.ModelledRisk, 4), 5)],
        Sample.Results.Rows<HotSpotSummary>("WHERE agent = 'mountain_pine_beetle' ORDER BY year")
            .Select(row => (row.ConditionedOn, row.Algorithm.Value)));

    [SharedFact]
    public void Run_Colorado_CopesWithAnAbsentAgent()
    {
        var rows = RealCase.Of("colorado").Rows<HotSpotSummary>().ToDictionary(row => row.Agent);

        Assert.Equal((0, 0.0), (rows["pine_engraver"].HotCells, rows["pine_engraver"].HotShare));
        Assert.Equal((ConditionedOn.ForestShare, 3, 313), (rows["all"].ConditionedOn, rows["all"].Algorithm, rows["all"].Features));
    }

    internal static Damage[] Scatter(int count, double x, double y, double width, double height)
    {
        var random = new RandomSource(count);
        return [.. Enumerable.Range(0, count).Select(_ =>
            new Damage(Point(x + (random.NextDouble() * width), y + (random.NextDouble() * height)), Trees: 1 + random.NextIndex(5)))];
    }
}
