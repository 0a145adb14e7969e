using System.Globalization;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Tests.Geo.Crowns;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Commands.Crowns;

public sealed class CrownsCommandTests : IDisposable
{
    private const double West = 420_000, North = 4_400_040;

    private static readonly Picture Stand = SyntheticStand.Paint();

    private readonly TempFolder folder = new();

    public CrownsCommandTests() => Stand.Save(Image, new Grid(West, North, 0.2, 360, 360), TestProject.Crs);

    private string Image => folder["stand.tif"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Crowns_GeoTiff_WritesBoxesOutlinesAndCounts()
    {
        Adspipe.Run("crowns", Image, "--output", folder["new/c.csv"], "--geopackage", folder["c.gpkg"], "--counts", folder["c.tif"])
            .Succeeded();

        var lines = File.ReadAllLines(folder["new/c.csv"]);
        Assert.StartsWith("xmin,ymin,xmax,ymax,class,", lines[0]);
        Assert.EndsWith(",x,y", lines[0]);
        using var outlines = VectorDataset.Open(folder["c.gpkg"]);
        var layer = Assert.Single(outlines.Layers);
        var features = layer.Read([layer.FieldIndex("class")])
            .Select(feature => (Wkb.Read(feature.Wkb), (string)feature.Values[0])).ToList();
        Assert.Equal((36, 36, "EPSG:26913"), (lines.Length - 1, features.Count, layer.Crs.Code));
        foreach (var (row, (outline, kind)) in lines.Skip(1).Select(line => line.Split(',')).Zip(features))
        {
            double At(Index column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            var box = new Envelope(West + (0.2 * At(0)), West + (0.2 * At(2)), North - (0.2 * At(1)), North - (0.2 * At(3)));
            Assert.Equal(row[4], kind);
            Assert.Equal(0, box.Centre.Distance(new Coordinate(At(^2), At(^1))), 1e-3);
            Assert.Equal(0, box.Centre.Distance(outline.EnvelopeInternal.Centre), 1e-3);
        }

        // Red trees stand 19 and 55 m from the west edge; five rows of them are in the first 60 m from the north.
        using var counts = RasterReader.Open(folder["c.tif"]);
        Assert.Equal(new Grid(West, North, 60, 2, 2), counts.Grid);
        Assert.Equal([10, 0, 2, 0], counts.Read<int>());
    }

    [Fact]
    public void Crowns_BlackCollar_IsNoDataInTheCounts()
    {
        new Picture(360, 360, (x, y) => x < 300 ? Stand[x, y] : default)
            .Save(Image, new Grid(West, North, 0.2, 360, 360), TestProject.Crs);
        Adspipe.Run("crowns", Image, "--counts", folder["c.tif"]).Succeeded();
        using var counts = RasterReader.Open(folder["c.tif"]);
        Assert.Equal([10, -1, 2, -1], counts.Read<int>());
        Assert.Equal(-1, counts.NoData());
    }

    [Fact]
    public void Crowns_Threshold_ChangesTheClass()
    {
        Assert.Contains(",red,", Adspipe.Run("crowns", Image).Succeeded().Output);
        Assert.DoesNotContain(",red,", Adspipe.Run("crowns", Image, "--min-red-mean", "250").Succeeded().Output);
    }

    [SharedFact]
    public void Crowns_PlainPng_GivesPixelsOnly()
    {
        var png = SharedFolder.File("data/imagery/SOAP_061.png");
        Adspipe.Run("crowns", png, "--pixel-m", "0.1", "--output", folder["c.csv"]).Succeeded();
        Assert.Equal(File.ReadAllText(folder["c.csv"]), Adspipe.Run("crowns", png, "--threads", "1").Succeeded().Output);
        Assert.EndsWith(",crown_id", File.ReadLines(folder["c.csv"]).First());
        Assert.Contains(",grey,", File.ReadAllText(folder["c.csv"]));
        Adspipe.Run("crowns", png, "--counts", folder["c.tif"]).Refused("--counts", "not georeferenced");
    }

    [Theory]
    [InlineData("--pixel-m", "0", "above 0")]
    [InlineData("--pixel-m", "0,1", "decimal point")]
    [InlineData("--pixel-m", "NaN", "must be a number")]
    [InlineData("--pixel-m", "10", "in metres")]
    [InlineData("--min-roundness", "2", "at most 1")]
    [InlineData("--min-area-m2", "500", "largest area")]
    [InlineData("--geopackage", "c.shp", ".gpkg")]
    [InlineData("--output", "c.gpkg", "--geopackage")]
    [InlineData("--crs", "nowhere", "not a known")]
    public void Crowns_BadOption_IsRefused(string option, string value, string phrase) =>
        Adspipe.Run("crowns", Image, option, value).Refused(phrase);

    [Fact]
    public void Crowns_ResultNamedLikeTheImage_IsRefused() => Adspipe.Run("crowns", Image, "--counts", Image).Refused("overwrite");

    [Fact]
    public void Crowns_JpegCutShort_IsRefused()
    {
        Adspipe.RunProcess(new("gdal_translate", ["-q", "-ot", "Byte", Image, folder["stand.jpg"]])).Succeeded();
        Assert.Equal(12, Adspipe.Run("crowns", folder["stand.jpg"]).Succeeded().Output.Split(",red,").Length - 1);

        var whole = File.ReadAllBytes(folder["stand.jpg"]);
        File.WriteAllBytes(folder["stand.jpg"], whole[..(whole.Length / 2)]);
        Adspipe.Run("crowns", folder["stand.jpg"]).Refused("stand.jpg", "cut short");
    }

    [Fact]
    public void Crowns_ImageCutShort_IsRefusedAndKeepsTheOldResult()
    {
        File.WriteAllBytes(Image, File.ReadAllBytes(Image)[..20_000]);
        File.WriteAllText(folder["c.csv"], "old");
        Adspipe.Run("crowns", Image, "--output", folder["c.csv"]).Refused("stand.tif", "cannot be read");
        Assert.Equal("old", File.ReadAllText(folder["c.csv"]));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }
}
