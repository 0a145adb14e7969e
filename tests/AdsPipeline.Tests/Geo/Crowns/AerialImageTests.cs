using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Geo.Crowns;

public sealed class AerialImageTests : IDisposable
{
    private static readonly Picture Plain = new(4, 4, (x, _) => x == 0 ? new Rgb(255, 255, 255) : new Rgb(255, 120, 90));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("EPSG:26913", 420_000, 4_400_000, 0.3, 0.3, "EPSG:26913")]
    [InlineData("EPSG:2232", 3_000_000, 1_600_000, 1, 0.3048, "EPSG:32613")]
    [InlineData("EPSG:3857", -13_700_000, 8_399_738, 0.4, 0.2, "EPSG:32610")]
    public void MeasurePixelM_MetresFeetAndMercator_IsOnTheGround(
        string crs, double west, double north, double size, double metres, string metric)
    {
        using var image = AerialImage.Open(Plain.Save(folder["a.tif"], new Grid(west, north, size, 4, 4), Crs.Parse(crs)));
        Assert.Equal(metres, image.MeasurePixelM().Value, 0.002);
        Assert.Equal(metric, image.MetricCrs().Code);
    }

    [Fact]
    public void MeasurePixelM_DegreesFarNorth_IsRefusedAsNotSquare()
    {
        using var image = AerialImage.Open(Plain.Save(folder["a.tif"], new Grid(-120, 55, 2e-6, 4, 4), Crs.Wgs84));
        Assert.Contains("gdalwarp", Assert.Throws<InputException>(() => image.MeasurePixelM()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Read_NoDataValue_BlanksOnlyPixelsThatHaveItInEveryBand()
    {
        using var image = AerialImage.Open(Plain.Save(folder["a.tif"], new Grid(0, 0, 1, 4, 4), null, noData: 255));
        ushort[] red = new ushort[2], green = new ushort[2], blue = new ushort[2];
        image.Read(new CellWindow(0, 0, 2, 1), red, green, blue);
        Assert.Equal<ushort>([0, 255, 0, 120, 0, 90], [.. red, .. green, .. blue]);
    }

    [Fact]
    public void Open_OneBand_IsRefused()
    {
        GeoTiff.Write<byte>(folder["grey.tif"], new Grid(0, 0, 1, 1, 1), null, new("grey"), [9]);
        var error = Assert.Throws<InputException>(() => AerialImage.Open(folder["grey.tif"]));
        Assert.Contains("red, green and blue", error.Message, StringComparison.Ordinal);
    }
}
