using System.Diagnostics;
using System.Text.RegularExpressions;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.Preparation.Grids;
using AdsPipeline.Tests.Geo.Overlay;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;
using Crs = AdsPipeline.Geo.Gdal.Crs;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

public sealed class GridsStageTests : IDisposable
{
    private readonly TestProject project = new();

    public GridsStageTests() => project.Survey(2020, new Damage(Box(1200, 1300, 6000, 2500)), new Damage(Box(6000, 3000, 500, 4000)));

    public void Dispose() => project.Dispose();

    [Fact]
    public void Like_OblongDegreesCountedTo360FromTheSouth_TakesThoseCellsExactly()
    {
        var like = new RasterGrid(Crs.Wgs84.Wkt, 253.8, 39.7, 0.02, 0.01, 12, 15);
        WriteRaster(like);
        Run("grid: { like: like.tif, formats: [geotiff, netcdf] }").Succeeded();

        using var raster = RasterReader.Open(project.Out["rasters/damage/all_2020.tif"]);
        Assert.Equal([0.02, 0, 253.8, 0, 0.01, 39.7], raster.PixelToMap.MatrixEntries);
        Assert.Equal((12, 15, "EPSG:4326"), (raster.Columns, raster.Rows, raster.Crs.Code));
        var shares = raster.Read<float>();
        var plain = new PlainOverlay([Box(1200, 1300, 6000, 2500), Box(6000, 3000, 500, 4000)]);
        Assert.All(like.All.Blocks(1), cell =>
        {
            var part = like.Part(cell);
            var outline = NetTopologySuite.Densify.Densifier.Densify(Shapes.Box(part.X - 360, part.Y, part.StepX, part.StepY), 0.002);
            Reprojection.Between(Crs.Wgs84, TestProject.Crs).Apply(outline);
            Assert.Equal(plain.Within(outline).Footprint / outline.Area, shares[like.All.IndexOf(cell.Column, cell.Row)], 5e-5);
        });

        var cells = project.Out.Rows<CellDamage>("WHERE agent = 'all'");
        Assert.Equal(1660, cells.Sum(cell => cell.DamagedShare * cell.CellHa), 0.02);
        Assert.All(cells, cell => Assert.Equal(cell.X - 360, cell.Longitude, 1e-9));
    }

    [Fact]
    public void Like_CoveringPartOfTheDamage_WarnsOfTheRest()
    {
        WriteRaster(new RasterGrid(TestProject.Crs.Wkt, West - 15, South + 3800, 30, -30, 700, 600));
        Assert.Contains("160.00 of 1,660.00 ha of damage lie off the grid", Run("grid: { like: like.tif }").Succeeded().Error);
        OtherReaders.ValidateCloudOptimized(project.Out["rasters/damage/all_2020.tif"]);
    }

    [Fact]
    public void Like_TooLarge_IsRefusedUntilItIsCropped()
    {
        string[] sparse =
        [
            "-outsize", "30000", "30000", "-a_srs", "EPSG:26913", "-a_ullr", "-1099950", "5900050", "1900050", "2900050",
            "-co", "SPARSE_OK=TRUE", "-co", "TILED=YES", project["like.tif"],
        ];
        Adspipe.RunProcess(new ProcessStartInfo("gdal_create", sparse)).Succeeded();
        Run("grid: { like: like.tif }").Refused("grid.like", "30,000 x 30,000", "grid.crop: true", "101 x 101");

        Run("grid: { like: like.tif, crop: true }").Succeeded();
        using var raster = RasterReader.Open(project.Out["rasters/damage/all_2020.tif"]);
        Assert.Equal(new Grid(West - 50, South + 10_050, 100, 101, 101), raster.Grid);
    }

    [Fact]
    public void Like_Elsewhere_IsRefused()
    {
        WriteRaster(new RasterGrid(TestProject.Crs.Wkt, West + 50_000, South, 30, -30, 5, 5));
        Run("grid: { like: like.tif }").Refused("grid.like", "wholly outside");
        Run("grid: { like: like.tif, cell_m: 30 }").Refused("grid.cell_m", "cannot be given with `like`");
    }

    [Theory]
    [InlineData("0.25")]
    [InlineData("0.000001")]
    public void CellM_TooSmall_IsRefusedWithASizeThatFits(string cellM)
    {
        var refusal = Run($"grid: {{ cell_m: {cellM} }}").Refused("grid.cell_m", "too large to write");
        Assert.Equal("1", Regex.Match(refusal.Error, @"A cell_m of (\d+) would fit").Groups[1].Value);
    }

    [Fact]
    public void Cubes_TooLarge_AreRefused()
    {
        var agents = string.Concat(Enumerable.Range(0, 20).Select(number => $"\n  beetle_{number}: {{ dca: [11006] }}"));
        project.Configure(Basics.Replace("agents:", $"agents:{agents}") + "grid: { cell_m: 0.55, formats: [netcdf, zarr] }");
        project.Run("--stages", "grids").Refused("grid.cell_m", "makes cubes of", "would fit");
    }

    [Fact]
    public void DamageBesideTheFrame_WidensTheGrid_ButAStrayDoesNot()
    {
        project.Survey(2021, new Damage(Box(12_100, 0, 100, 100)), new Damage(Box(300_000, 0, 200, 100)));
        Assert.Contains("2021: 2.00 of 3.00 ha of damage lie off the grid", Run("grid: { cell_m: 500 }").Succeeded().Error);

        using var earlier = RasterReader.Open(project.Out["rasters/damage/all_2020.tif"]);
        Assert.Equal(new Grid(West, South + 10_000, 500, 25, 20), earlier.Grid);
        Assert.Equal(1660, earlier.Read<float>().Sum() * 25, 1e-3);
    }

    [Fact]
    public void EveryRasterOfTheSample_IsReadByLibtiff()
    {
        var rasters = Directory.GetFiles(Sample.Results["rasters"], "*.tif", SearchOption.AllDirectories);
        Assert.Contains(rasters, raster => raster.Contains("density"));
        Assert.Contains(rasters, raster => raster.Contains("history"));
        Assert.Empty(OtherReaders.LibtiffComplaints(rasters));
    }

    [Theory]
    [InlineData("EPSG:5070", "albers_conical_equal_area", "standard_parallel", new[] { 29.5, 45.5 })]
    [InlineData("EPSG:3035", "lambert_azimuthal_equal_area", "longitude_of_projection_origin", new[] { 10.0 })]
    [InlineData("EPSG:2232", "lambert_conformal_conic", "false_easting", new[] { 3_000_000.0 })]
    [InlineData("EPSG:4269", "latitude_longitude", "semi_major_axis", new[] { 6_378_137.0 })]
    public void GridMapping_UsesTheWordsOfTheConventions(string code, string name, string parameter, double[] values)
    {
        var mapping = GridMapping.Of(Crs.Parse(code));
        Assert.Equal(name, mapping.Name);
        Assert.Equal(values, mapping.Parameters.Single(one => one.Name == parameter).Values, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private CliResult Run(string settings)
    {
        project.Configure(Basics + settings);
        return project.Run("--stages", "grids");
    }

    private void WriteRaster(RasterGrid grid) =>
        new CloudGeoTiff(grid, [new("climate")], 255, Resampling.Near).Write<byte>(project["like.tif"], window => [new byte[window.Count]]);
}
