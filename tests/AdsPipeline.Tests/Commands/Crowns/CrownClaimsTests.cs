using System.Text.RegularExpressions;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.FollowUp.Crowns;
using AdsPipeline.Tests.Commands.FollowUp;
using AdsPipeline.Tests.Geo.Crowns;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Commands.Crowns;

/// <summary>Each score, suggestion and warning, on data where it should hold and where it should not.</summary>
public sealed class CrownClaimsTests : IDisposable
{
    private readonly StandFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("voc")]
    [InlineData("polygons")]
    public void Labels_TwoTreesUnlabelledAndOneInvented_AreCounted(string format)
    {
        // The first tree is green and the second red. The added box is bare soil.
        var labels = files.Outlines(format, [.. StandFiles.Boxes[2..28], new Envelope(58, 68, 58, 68), new Envelope(340, 350, 340, 350)]);

        var rows = PrintedRows.Of("crowns", files.Image, "--labels", labels);

        // Of the last eight trees, which are unlabelled too, six are dead.
        Assert.Equal([(26, 28), (26, 36), (7, 24)], rows.Select(row => (row.Number("count"), row.Number("total"))));
    }

    [Fact]
    public void Labels_InOneCorner_ScoreOnlyThatCorner()
    {
        var labels = files.Outlines("pixels", [.. StandFiles.Boxes[..2], .. StandFiles.Boxes[6..8]]);
        var output = Adspipe.Run("crowns", files.Image, "--labels", labels).Succeeded().Output;
        Assert.Matches(@"precision +4 +4 ", output);
        Assert.Contains("less than half the image", output);
        Assert.Contains("takes at least 30", output);
    }

    [Fact]
    public void Labels_AllFound_SuggestNothing() => Assert.Contains(
        "the ones in use", Adspipe.Run("crowns", files.Image, "--labels", files.Outlines("voc", StandFiles.Boxes)).Succeeded().Output);

    [SharedFact]
    public void Labels_PoorSettings_AreReplacedByOnesThatScoreBetterOnAnotherTile()
    {
        string[] Tile(string name) =>
            ["crowns", SharedFolder.File($"data/imagery/{name}.tif"), "--labels", SharedFolder.File($"data/imagery/{name}.xml")];
        double Found(string[] options) => PrintedRows.Of([.. Tile("TEAK_049"), .. options])[0].Number("count");
        string[] poor = ["--min-evidence", "1"];

        var output = Adspipe.Run([.. Tile("TEAK_052"), .. poor]).Succeeded().Output;

        var suggested = Regex.Match(output, "Suggested settings: (.+)").Groups[1].Value.Trim().Split(' ');
        Assert.InRange(Found(suggested), Found(poor) + 5, 22);
    }

    [Fact]
    public void Labels_WithAnotherToolsCrowns_ScoreThoseAndSuggestNothing()
    {
        var run = Adspipe.Run(
            "crowns", files.Image, "--labels", files.Outlines("voc", StandFiles.Boxes),
            "--detections", files.Outlines("pixels", StandFiles.Boxes[..9]));
        Assert.Matches(@"recall +9 +36 ", run.Succeeded().Output);
        Assert.DoesNotContain("settings", run.Output);
    }

    [Fact]
    public void Labels_None_AreRefused() =>
        Adspipe.Run("crowns", files.Image, "--labels", files.Outlines("voc", [])).Refused("nothing to score");

    [Fact]
    public void Interval_SevenOfTen_IsRsBinomTest()
    {
        var (low, high) = LabelCheck.Interval(7, 10).Value;
        Assert.Equal(0.3475471, low, 1e-6);
        Assert.Equal(0.9332605, high, 1e-6);
    }

    [Theory]
    [InlineData("0.05", true, false)]
    [InlineData("0.1", false, false)]
    [InlineData("0.3048", false, false)]
    [InlineData("0.4", true, true)]
    [InlineData("0.6", true, true)]
    public void PixelSize_OutsideTheTestedRange_IsWarnedOf(string pixelM, bool isOutside, bool isCoarse)
    {
        var log = Adspipe.Run("crowns", files.Image, "--pixel-m", pixelM).Succeeded().Error;
        Assert.Equal((isOutside, isCoarse), (log.Contains("shown to work"), log.Contains("4% of the dead")));
    }

    [Fact]
    public void Sun_PlainGrass_IsNotInventedNorIsSoil()
    {
        var noise = new Random(5);
        var sunny = Adspipe.Run("crowns", files.Image).Succeeded().Error;
        new Picture(200, 200, (_, _) => new AdsPipeline.Geo.Crowns.Rgb(120, 150, 90) * (0.8f + (0.4f * noise.NextSingle())))
            .Save(files.Image, new Grid(StandFiles.West, StandFiles.North, 0.2, 200, 200), TestProject.Crs);
        var flat = Adspipe.Run("crowns", files.Image).Succeeded().Error;

        string[] claims = ["with the sun at", "reddish soil", "which way shadows fall", "Found 0 green, 0 red and 0 grey", "cut-out"];
        Assert.Equal([true, true, false, false, false], claims.Select(sunny.Contains));
        Assert.Equal([false, false, true, true, false], claims.Select(flat.Contains));
    }

    [SharedFact]
    public void Help_EachDirectionThatItGives_Holds()
    {
        var picture = new LabelledImagery("TEAK_052", ".tif").Picture;
        int Count(ThresholdSettings settings) => picture.Crowns(0.1, settings.ToThresholds()).Count;
        var usual = Count(new());
        Assert.All(
            new ThresholdSettings[] { new() { MinEvidence = 0.5 }, new() { SmoothingM = 0.4 }, new() { RedSoil = 0 } },
            looser => Assert.True(Count(looser) > usual, $"{looser}"));
        Assert.All(
            new ThresholdSettings[] { new() { SmoothingM = 1.3 }, new() { MinSpacingM = 4 }, new() { Shadow = 0.6 } },
            stricter => Assert.True(Count(stricter) < usual, $"{stricter}"));
    }
}
