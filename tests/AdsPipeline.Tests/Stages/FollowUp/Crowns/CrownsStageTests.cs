using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.FollowUp.Adaptive;
using AdsPipeline.Stages.FollowUp.Crowns;
using AdsPipeline.Tests.Geo.Crowns;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.FollowUp.Crowns;

public sealed class CrownsStageTests : IDisposable
{
    private readonly TestProject project = new(TestProject.Basics + "crowns:\n  images: [{ path: photo_*.tif, year: 2020 }]\n");

    public CrownsStageTests() => project.Survey(2020, new Damage(TestProject.Box(0, 0, 100, 100)));

    public void Dispose() => project.Dispose();

    [Fact]
    public void Run_ImageInAnotherZone_PublishesCrownsInTheProjectsSystem()
    {
        var zone12 = Crs.Parse("EPSG:26912");
        SyntheticStand.Paint().Save(project["photo_a.tif"], new Grid(914_000, 4_411_000, 0.2, 360, 360), zone12);
        project.Run("--stages", "crowns").Succeeded();

        var crowns = project.Out.Rows<CrownRow>();
        Assert.Equal(36, crowns.Count);
        Assert.All(SyntheticStand.Trees, tree =>
        {
            var (x, y) = Reprojection.Between(zone12, TestProject.Crs).Apply(914_000 + tree.X, 4_411_000 - tree.Y);
            var crown = Assert.Single(crowns, crown => Wkb.Read(crown.GeomWkb).Contains(new Point(x, y)));
            Assert.Equal(tree.Class, crown.Class);
            Assert.InRange(double.Hypot(crown.X - x, crown.Y - y), 0, tree.RadiusM);
        });
        var summary = Assert.Single(project.Out.Rows<CrownSummaryRow>());
        Assert.Equal((2020, 12, 12, 12), (summary.Year, summary.GreenCrowns, summary.RedCrowns, summary.GreyCrowns));
        Assert.Equal(0.72 * 0.72, summary.ImagedHa, 1e-9);

        Assert.Equal("rasters/crowns/photo_a.tif", summary.Raster);
        using var raster = RasterReader.Open(project.Out[summary.Raster]);
        var cells = project.Out.Rows<CrownCountRow>();
        Assert.Equal(12, cells.Sum(cell => cell.RedCrowns));
        Assert.All(cells, cell =>
        {
            var inside = crowns.Count(crown =>
                crown.Class == CrownClass.Red && Wkb.Read(cell.GeomWkb).Contains(new Point(crown.X, crown.Y)));
            var stored = raster.Read<int>(new CellWindow(raster.Grid.ColumnOf(cell.X), raster.Grid.RowOf(cell.Y), 1, 1))[0];
            Assert.Equal((inside, inside), (cell.RedCrowns, stored));
        });
    }

    [Fact]
    public void Run_EmptyImageThenAnother_WarnsAndComputesOnlyTheNewOne()
    {
        var grid = new Grid(TestProject.West, TestProject.South, 0.2, 100, 100);
        new Picture(100, 100, (_, _) => default).Save(project["photo_a.tif"], grid, TestProject.Crs);
        var run = project.Run("--stages", "crowns").Succeeded();
        Assert.Contains("photo_a.tif has no data", run.Error + run.Output);
        Assert.Empty(project.Out.Rows<CrownRow>());
        Assert.Null(Assert.Single(project.Out.Rows<CrownSummaryRow>()).RedShare);

        new Picture(100, 100, (_, _) => SyntheticStand.Soil).Save(project["photo_b.tif"], grid, null);
        Assert.Equal(["crowns photo_b.tif"], project.Stale().Keys.Where(unit => unit.StartsWith("crowns", StringComparison.Ordinal)));
        project.Run("--stages", "crowns").Refused("photo_b.tif", "`crs`");
    }

    [Fact]
    public void Run_OneTableOfBoxesForTwoImages_ClassesEachImagesOwnAndFeedsAdaptive()
    {
        using var given = new TestProject(
            TestProject.Basics
            + "crowns:\n  images: [{ path: photo_*.tif, detections: { path: boxes.csv } }]\nadaptive: { replicates: 10 }\n");
        given.Survey(2020, new Damage(TestProject.Box(0, 0, 100, 100)));
        var stand = SyntheticStand.Paint();
        stand.Save(given["photo_a.tif"], new Grid(TestProject.West, TestProject.South, 0.2, 360, 360), TestProject.Crs);
        stand.Save(given["photo_b.tif"], new Grid(TestProject.West + 120, TestProject.South, 0.2, 360, 360), TestProject.Crs);

        // The second and fifth trees of the stand's first row are red.
        const string Boxes =
            "xmin,ymin,xmax,ymax,image_path\n27,27,43,43,photo_a.tif\n87,27,103,43,photo_a.tif\n87,27,103,43,photo_b.tif\n";
        File.WriteAllText(given["boxes.csv"], Boxes);
        given.Run("--stages", "adaptive").Succeeded();

        Assert.Equal(
            [(1, 1, "boxes.csv"), (0, 1, "boxes.csv")],
            given.Out.Rows<CrownSummaryRow>("ORDER BY image").Select(image => (image.GreenCrowns, image.RedCrowns, image.Detections)));
        Assert.All(given.Out.Rows<CrownRow>(), crown => Assert.Null(crown.Evidence));
        Assert.Equal(2, given.Out.Rows<AdaptiveGridRow>()[0].TrueTotal);

        File.WriteAllText(given["boxes.csv"], "xmin,ymin,xmax,ymax\n27,27,43,43\n");
        given.Run("--stages", "crowns").Refused("boxes.csv", "image_path");
    }

    [Fact]
    public void ToThresholds_EverySetting_ReachesTheThresholdOfItsName()
    {
        var (settings, keys) = (new ThresholdSettings(), typeof(ThresholdSettings).GetProperties());
        foreach (var (index, key) in keys.Index())
        {
            key.SetValue(settings, index + 0.5);
        }

        string[] fitted = [nameof(CrownThresholds.Weights), nameof(CrownThresholds.SoilDoubt), nameof(CrownThresholds.GreyDoubt)];
        Assert.All(typeof(CrownThresholds).GetProperties().ExceptBy(fitted, threshold => threshold.Name), threshold =>
            Assert.Equal(Array.FindIndex(keys, key => key.Name == threshold.Name) + 0.5, threshold.GetValue(settings.ToThresholds())));
    }
}
