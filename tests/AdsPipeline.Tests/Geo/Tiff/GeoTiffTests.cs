using System.Diagnostics;
using System.Runtime.InteropServices;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Tiff;
using AdsPipeline.Tests.Stages.Preparation.Areas;
using AdsPipeline.Tests.Support;
using Crs = AdsPipeline.Geo.Gdal.Crs;

namespace AdsPipeline.Tests.Geo.Tiff;

/// <summary>What we write is read back by GDAL and libtiff.</summary>
public sealed class GeoTiffTests : IDisposable
{
    private readonly TestProject project = new();

    public void Dispose() => project.Dispose();

    [Fact]
    public void BlankTiles_AreStoredForLibtiffAndSkippedByUs()
    {
        var grid = new Grid(0, 0, 1, 1000, 600);
        var values = Enumerable.Repeat(float.NaN, grid.All.Count).ToArray();
        values[grid.All.IndexOf(600, 300)] = 7;
        GeoTiff.Write<float>(project["a.tif"], grid, TestProject.Crs, new("test"), values, double.NaN);

        Assert.Empty(OtherReaders.LibtiffComplaints([project["a.tif"]]));
        Assert.Equal([new CellWindow(512, 256, 256, 256)], StoredTiles.Of<float>(project["a.tif"]).Select(stored => stored.Tile));

        Translate("-co", "SPARSE_OK=TRUE", "-co", "TILED=YES", "-co", "COMPRESS=DEFLATE", project["a.tif"], project["b.tif"]);
        Assert.NotEmpty(OtherReaders.LibtiffComplaints([project["b.tif"]]));
    }

    [Fact]
    public void SystemThatGeoTiffCannotHold_IsKeptBesideEveryRaster()
    {
        var equalEarth = Crs.Parse("+proj=eqearth +lon_0=-105 +datum=WGS84");
        foreach (var name in (string[])["a.tif", "b.tif"])
        {
            GeoTiff.Write<byte>(project[name], new Grid(0, 0, 30, 1, 1), equalEarth, new("test"), [1]);
            using var raster = RasterReader.Open(project[name]);
            Assert.True(raster.Crs.IsSame(equalEarth));
        }
    }

    [Fact]
    public void CloudGeoTiff_HoldsEveryCell_AndOverviewsThatAverageTheKnownOnes()
    {
        static float Value(int column, int row, int band) => column == 0 || row > 700 ? float.NaN : column + (1000 * row) + band;
        static float[] Band(CellWindow window, int band) => [.. window.Blocks(1).Select(cell => Value(cell.Column, cell.Row, band))];

        var grid = new RasterGrid(TestProject.Crs.Wkt, 0, 0, 30, -30, 259, 1101);
        new CloudGeoTiff(grid, [new("first"), new("second")], double.NaN, Resampling.Average)
            .Write<float>(project["a.tif"], window => [Band(window, 1), Band(window, 2)]);

        OtherReaders.ValidateCloudOptimized(project["a.tif"]);
        Assert.Empty(OtherReaders.LibtiffComplaints([project["a.tif"]]));
        using var raster = RasterReader.Open(project["a.tif"]);
        Assert.Equal("second", raster.Describe(2).Name);
        Assert.True(raster.Read<float>(2).SequenceEqual(Band(grid.All, 2)));

        Translate("-oo", "OVERVIEW_LEVEL=0", project["a.tif"], project["half.tif"]);
        using var half = RasterReader.Open(project["half.tif"]);
        float Cell(int column, int row) => half.Read<float>(new CellWindow(column, row, 1, 1), 2)[0];
        Assert.Equal((130, 551), (half.Columns, half.Rows));
        Assert.Equal([503, 600_758.5f, 700_260, float.NaN], [Cell(0, 0), Cell(128, 300), Cell(129, 350), Cell(5, 550)]);
    }

    [Fact]
    public void BigTiff_IsReadLikeTheClassicFormat()
    {
        int[] cells = [.. Enumerable.Range(0, 256)];
        var tile = new TileDeflater().Compress(MemoryMarshal.AsBytes<int>(cells), sizeof(int), 16).ToArray();
        var header = new GeoTiffHeader([0, 1, 0, 0, 0, -1], TestProject.Crs, CellType.Int32, [new("test")], null, 16, BandsTogether: true);
        CloudLayout.Write(project["a.tif"], header.Prepare(project["a.tif"]), [new(16, 32, [tile, tile])], new TiffFormat(IsBig: true));

        Assert.Empty(OtherReaders.LibtiffComplaints([project["a.tif"]]));
        using var raster = RasterReader.Open(project["a.tif"]);
        Assert.Equal([.. cells, .. cells], raster.Read<int>());
        Assert.Equal("EPSG:26913", raster.Crs.Code);
    }

    private static void Translate(params string[] arguments) =>
        Adspipe.RunProcess(new ProcessStartInfo("gdal_translate", arguments)).Succeeded();
}
