using System.Globalization;
using AdsPipeline.Geo;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Patterns.Density;

public class DensityStageTests
{
    private const double Peak = 3 / (Math.PI * 400);

    [SharedTheory]
    [InlineData("goldspotted_oak_borer")]
    [InlineData("western_pine_beetle")]
    public void Run_California_MatchesDirectSummation(string agent)
    {
        var raster = OutputRaster.Read(RealCase.Of("california"), $"density/{agent}_2020");
        var cells = SharedFolder.Expected("california", "density_cells").FindAll(row => row["agent"] == agent);

        Assert.Equal(100, cells.Count);
        Assert.All(cells, row =>
        {
            double Number(string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            Assert.Equal(Number("trees_per_ha"), raster.At(Number("x"), Number("y")), (1e-4 * Number("trees_per_ha")) + 1e-7);
        });
        Assert.Equal((0, 0, 0), (raster.Grid.West % 200, raster.Grid.North % 200, raster.Values.Min()));
    }

    [Fact]
    public void Run_AwkwardFeatures_KeepsOrAccountsForEveryWeight()
    {
        using var project = new TestProject(Basics + "density: { weight: trees, extra_radii_m: [1000] }");
        project.Survey(
            2020,
            new(Box(5010, 5010, 3, 3), Trees: 10),
            new(Box(-3000, 8000, 6000, 900), 11009, 200),
            new(Box(9800, 0, 300, 200), Trees: 30),
            new(Point(7000, 7000)),
            new(Point(90_000, 0), Trees: 4000));

        var run = project.Run("--stages", "density").Succeeded();

        var (all, narrow) =
            (OutputRaster.Read(project.Out, "density/all_2020"), OutputRaster.Read(project.Out, "density_1000m/beetle_2020"));
        var summary = project.Out.Rows<DensitySummary>("WHERE agent = 'all' AND radius_m = 2000").Single();
        Assert.Equal((5, 1, 1), (summary.Features, summary.FeaturesWithoutWeight, summary.FeaturesFarOutside));
        Assert.Equal((4240, 4000), (summary.WeightIn, summary.WeightFarOutside));
        Assert.Equal(240, all.Total(), 0.03);
        Assert.Equal(all.Total(), summary.WeightOnRaster, 1e-9);
        Assert.Equal((all.Values.Max(), all.Values.Max()), (summary.PeakDensity, all.At(summary.PeakX.Value, summary.PeakY.Value)));
        Assert.Equal(10 * Peak, all[5100, 5100], 1e-8);
        Assert.Equal((20 + (10 * 0.99 * 0.99)) * Peak, all[9900, 100], 1e-8);
        Assert.Equal(40 * Peak, narrow[5100, 5100], 1e-8);
        Assert.Contains("1 of 5 features have no tree count", run.Error);
    }

    [Fact]
    public void Run_HugePolygonAbuttingCellsAndAPile_KeepTheirHectares()
    {
        using var project = new TestProject(Basics + "hotspots: { randomizations: 3, alpha: 0.25 }");
        var huge = new Point(West + 5000, South + 5000).Buffer(20_000, 25_000);
        var scattered = Wkb.Factory.CreateMultiPolygon([(Polygon)Box(-30_000, -30_000, 100, 100), (Polygon)Box(40_000, 40_000, 100, 100)]);
        Geometry[] shapes =
        [
            huge, scattered,
            .. Enumerable.Range(0, 2500).Select(cell => Box(cell % 50 * 240, cell / 50 * 240, 240, 240)),
            .. Enumerable.Repeat(Box(3050, 3050, 100, 100), 10_000),
        ];
        project.Survey(2020, shapes.Select(shape => new Damage(shape)));

        project.Run("--stages", "hotspots").Succeeded();

        var density = OutputRaster.Read(project.Out, "density/all_2020");
        Assert.Equal(1, density.Total() / (shapes.Sum(shape => shape.Area) / 10_000), 1e-4);
        Assert.Equal(1, density[-10_000, 5000], 1e-4);
        Assert.Equal(0.25, OutputRaster.Read(project.Out, "hotspots/all_2020")[3100, 3100]);
    }

    [Fact]
    public void Run_EdgeCorrection_LevelsEvenDamageAtTheStudyAreasCorner()
    {
        using var project = new TestProject(Basics + "study_area: area.gpkg\ndensity: { edge_correction: true, kernel: triweight }");
        project.Polygons("area.gpkg", Box(0, 0, 10_000, 10_000));
        project.Survey(2020, new Damage(Box(0, 0, 10_000, 10_000)));

        project.Run("--stages", "density").Succeeded();

        var density = OutputRaster.Read(project.Out, "density/all_2020");
        Assert.All([density[100, 100], density[5000, 9900], density[5000, 5000]], value => Assert.Equal(1, value, 1e-4));
        Assert.All(project.Out.Rows<DensitySummary>(), row => Assert.Equal(7000, row.SuggestedRadiusM.Value, 1e-6));
    }

    [Fact]
    public void Run_ImpossibleSettingsOrWeights_AreRefused()
    {
        using var project = new TestProject(Basics + "density: { radius_m: 100, extra_radii_m: [900000] }\nhotspots: { alpha: 1 }");
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));

        project.Run().Refused("density.radius_m", "density.extra_radii_m", "1 to 500 cells", "hotspots.alpha");

        project.Configure(Basics + "density: { cell_m: 0.2, radius_m: 2 }");
        project.Run("--stages", "density").Refused("density.cell_m", "the limit is");

        project.Configure(Basics + "density: { weight: trees }");
        project.Survey(2020, new Damage(Point(0, 0), Trees: 1e30));
        project.Run("--stages", "density").Refused("damage_2020.gpkg, layer damage_2020: feature 1", "weight over");
    }
}
