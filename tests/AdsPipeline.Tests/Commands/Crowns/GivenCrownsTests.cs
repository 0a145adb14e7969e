using System.IO.Compression;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Tests.Commands.FollowUp;
using AdsPipeline.Tests.Geo.Crowns;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands.Crowns;

public sealed class GivenCrownsTests : IDisposable
{
    private const string Header = "xmin,ymin,xmax,ymax,image_path\n";

    private readonly StandFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("voc")]
    [InlineData("pixels")]
    [InlineData("metres")]
    [InlineData("polygons")]
    [InlineData("points")]
    public void Detections_AnyFormat_AreClassedAndCounted(string format)
    {
        var run = Adspipe.Run(
            "crowns", files.Image, "--detections", files.Outlines(format, StandFiles.Boxes), "--counts", files.Folder["red.tif"],
            "--geopackage", files.Folder["crowns.gpkg"]).Succeeded();

        var rows = run.Output.Trim().Split('\n').Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(36, rows.Count);
        Assert.All(SyntheticStand.Trees, tree => Assert.Single(rows, row =>
            row[4] == Crown.NameOf(tree.Class) && row[13] == ""
            && double.Hypot(Number(row[^2]) - StandFiles.West - tree.X, StandFiles.North - Number(row[^1]) - tree.Y) < 0.25));
        Assert.DoesNotContain("warning", run.Error);
        foreach (var result in new[] { "red.tif", "crowns.gpkg" })
        {
            Assert.Equal(12, PrintedRows.Of("adaptive", "simulate", files.Folder[result], "--replicates", "10")[0].Number("true_total"));
        }
    }

    [SharedFact]
    public void Detections_SoaprootsLabelledTrees_AreClassedAsLabelled()
    {
        var tile = new LabelledImagery("SOAP_061");
        var boxes = tile.Labels.ToLookup(tree => tree.Name, tree => Wkb.Factory.ToGeometry(tree.Box));
        int Green(string label) => new GivenCrowns(tile.Picture, 0.1, new(), [.. boxes[label]])
            .Strips().SelectMany(strip => strip.Crowns).Count(crown => crown.Class == CrownClass.Green);
        Assert.Equal((9, 1), (Green("Alive"), Green("Dead")));
    }

    [SharedFact]
    public void Detections_TeakettlesCropsAsBoxes_AreClassedAsLabelled()
    {
        ZipFile.ExtractToDirectory(SharedFolder.File("data/imagery/teakettle_crown_crops.zip"), files.Folder.Root);
        int Green(string label) => Directory.GetFiles(files.Folder[$"crops/{label}"]).Select(Picture.Load)
            .SelectMany(crop => new GivenCrowns(crop, 0.1, new(), [Shapes.Box(0, 0, crop.Columns, crop.Rows)]).Strips())
            .Count(strip => strip.Crowns[0].Class == CrownClass.Green);
        Assert.Equal((143, 2), (Green("Alive"), Green("Dead")));
    }

    [Fact]
    public void Detections_OutsideTheImageOrItsData_AreLeftOutAloud()
    {
        new Picture(360, 360, (x, _) => x < 300 ? SyntheticStand.Soil : default)
            .Save(files.Image, new Grid(StandFiles.West, StandFiles.North, 0.2, 360, 360), TestProject.Crs);
        var boxes = files.Write("b.csv", $"{Header}10,10,30,30,a.tif\n320,10,340,30,a.tif\n400,10,420,30,a.tif\n");

        var log = Adspipe.Run("crowns", files.Image, "--detections", boxes).Succeeded().Error;

        Assert.Contains("names the image a.tif", log);
        Assert.Matches("lie outside .*stand.tif: 1", log);
        Assert.Contains("no data at their middle: 1", log);
        Assert.Contains("Classed 0 green, 1 red and 0 grey", log);
    }

    [Theory]
    [InlineData("b.csv", Header + "1,1,9,9,a.tif\n1,1,9,9,b.tif", "has no box of")]
    [InlineData("b.csv", Header + "1,1,9,9,a/stand.tif\n1,1,9,9,b/stand.tif", "has boxes of both")]
    [InlineData("b.csv", Header + "1,1,1,9,stand.tif", "row 2")]
    [InlineData("b.csv", Header + "900,900,909,909,stand.tif", "none of its 1 trees")]
    [InlineData("b.csv", Header + "0,0,350,350,stand.tif", "70 m across")]
    [InlineData("b.csv", "left,top\n1,2", "xmin")]
    [InlineData("b.xml", "<annotation><object>", "not valid XML")]
    [InlineData("b.xml", "<kml/>", "not Pascal VOC")]
    [InlineData("b.xml", "<annotation>\n<object><name>Tree</name></object></annotation>", "line 2")]
    [InlineData("b.xml", "<annotation><size><width>720</width><height>720</height></size></annotation>", "720 x 720")]
    public void Detections_BadFile_IsRefused(string name, string text, string phrase) =>
        Adspipe.Run("crowns", files.Image, "--detections", files.Write(name, text)).Refused(name, phrase);

    [Fact]
    public void Detections_NamedAsTheResult_AreNotOverwritten()
    {
        var boxes = files.Outlines("pixels", StandFiles.Boxes);
        Adspipe.Run("crowns", files.Image, "--detections", boxes, "--to", boxes).Refused("overwrite");
    }

    private static double Number(string text) => double.Parse(text, provider: null);
}
