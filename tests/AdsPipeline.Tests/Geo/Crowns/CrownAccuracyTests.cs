using System.IO.Compression;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;
using Xunit.Abstractions;

namespace AdsPipeline.Tests.Geo.Crowns;

/// <summary>Guards against regression on images that shaped the method. The left-out figures come from `bench/run crowns`.</summary>
public class CrownAccuracyTests(ITestOutputHelper output)
{
    [SharedTheory]
    [InlineData("as it is", 1, 0.80)]
    [InlineData("darkened", 1, 0.80)]
    [InlineData("brightened", 1, 0.80)]
    [InlineData("mirrored", 1, 0.78)]
    [InlineData("as it is", 2, 0.78)]
    [InlineData("as it is", 4, 0.75)]
    [InlineData("as it is", 6, 0.70)]
    [InlineData("turned red", 1, 0.60)]
    public void Yellowstone_Variant_IsMatchedOneToOne(string variant, int coarsening, double leastRecall)
    {
        var tile = LabelledImagery.Yellowstone;
        var image = variant switch
        {
            "darkened" => tile.Picture.Recoloured(colour => colour * 0.6f),
            "brightened" => tile.Picture.Recoloured(colour =>
                new Rgb(Brighten(colour.Red), Brighten(colour.Green), Brighten(colour.Blue))),
            "mirrored" => tile.Picture.Mirrored(),
            "turned red" => tile.Picture.Recoloured(TurnRed),
            _ => tile.Picture.Coarsened(coarsening),
        };
        var crowns = image.Crowns(0.1 * coarsening);
        var centres = crowns.ConvertAll(crown =>
            new Coordinate(
                variant == "mirrored" ? image.Columns - crown.Centre.X : crown.Centre.X * coarsening, crown.Centre.Y * coarsening));
        double matches = tile.Matches(centres), recall = matches / tile.Labels.Count, precision = matches / crowns.Count;
        var red = crowns.Count(crown => crown.Class == CrownClass.Red);
        output.WriteLine(
            $"{variant}, {coarsening}0 cm: {matches} of {crowns.Count}, recall {recall:P1}, precision {precision:P1}, {red} red");
        Assert.InRange(recall, leastRecall, 1);
        Assert.InRange(precision, 0.7, 1);
        Assert.True(variant == "turned red" ? red > 0.8 * crowns.Count : red == 0);
    }

    [SharedFact]
    public void Teakettle_SevenTiles_KeepTheirScore()
    {
        var tiles = Directory.GetFiles(SharedFolder.File("data/imagery"), "TEAK_*.xml")
            .Select(path => new LabelledImagery(Path.GetFileNameWithoutExtension(path), ".tif")).ToList();
        LabelScore total = default;
        foreach (var tile in tiles)
        {
            var crowns = tile.Picture.Crowns();
            var score = new LabelMatch([.. tile.Labels.Select(label => Wkb.Factory.ToGeometry(label.Box))]).Score(crowns);
            Assert.Equal(tile.Matches(crowns.ConvertAll(crown => crown.Centre)), score.Matched);
            total += score;
        }

        output.WriteLine($"Teakettle: {total}");
        Assert.Equal(278, total.Labels);
        Assert.InRange(total.Recall.Value, 0.68, 1);
        Assert.InRange(total.Precision.Value, 0.8, 1);
        Assert.InRange(total.DeadOffTrees, 0, 5);
    }

    [SharedFact]
    public void Soaproot_GreySnagsAmongShrubs_OverHalfAreFound()
    {
        var tile = new LabelledImagery("SOAP_061");
        var crowns = tile.Picture.Crowns();
        var matches = tile.Matches(crowns.ConvertAll(crown => crown.Centre));
        var dead = tile.Matches([.. crowns.Where(crown => crown.Class == CrownClass.Grey).Select(crown => crown.Centre)], "Dead");
        output.WriteLine($"Soaproot: {matches} of {crowns.Count} match the {tile.Labels.Count} labels; {dead} dead trees found as grey");
        Assert.InRange(dead, 15, 28);
        Assert.InRange(matches, 0.8 * crowns.Count, crowns.Count);
    }

    [SharedFact]
    public void Teakettle_Crops_DeadIsToldFromLive()
    {
        using var folder = new TempFolder();
        ZipFile.ExtractToDirectory(SharedFolder.File("data/imagery/teakettle_crown_crops.zip"), folder.Root);
        double Accuracy(string label)
        {
            var crops = Directory.GetFiles(folder[$"crops/{label}"]).Select(Picture.Load).ToList();
            // A crop in which no crown is found counts as wrong.
            var right = crops.Count(crop =>
                crop.Crowns().MinBy(crown => crown.Centre.Distance(new(crop.Columns / 2.0, crop.Rows / 2.0))) is { } central
                && (central.Class == CrownClass.Green) == (label == "Alive"));
            output.WriteLine($"Teakettle {label}: {right} of {crops.Count}");
            return (double)right / crops.Count;
        }

        Assert.InRange((Accuracy("Alive") + Accuracy("Dead")) / 2, 0.9, 1);
    }

    [SharedFact]
    public void Teakettle_RedCrownsOnReddishSoil_SoilIsNotCounted()
    {
        // Model-labelled pixels, as x and y in turn: the middles of red crowns and of sunlit patches of soil.
        int[] trees = [160, 20, 268, 16, 204, 68, 283, 77, 337, 111, 256, 220, 250, 260];
        int[] soil =
        [
            20, 20, 92, 16, 92, 60, 128, 64, 160, 68, 104, 96, 258, 94, 154, 140, 226, 138, 208, 168, 212, 200, 156, 226, 208, 254,
            304, 240, 276, 296, 68, 308, 44, 294, 220, 382, 364, 160, 390, 288, 360, 340, 388, 348, 222, 22, 20, 196, 142, 332,
        ];
        var dead = Picture.Load(SharedFolder.File("data/imagery/TEAK_059.tif")).Crowns().FindAll(crown => crown.Class != CrownClass.Green);
        int Counted(int[] places) =>
            places.Chunk(2).Count(place => dead.Exists(crown => crown.Centre.Distance(new(place[0], place[1])) < 13));
        output.WriteLine(
            $"TEAK_059: {Counted(trees)} of {trees.Length / 2} red crowns and {Counted(soil)} of {soil.Length / 2} soil patches counted");
        Assert.InRange(Counted(trees), 4, 7);
        Assert.InRange(Counted(soil), 0, 2);
    }

    private static float Brighten(float value) => Math.Min(255, 1.2f * value);

    /// <summary>A synthetic outbreak: every green pixel, grass too, takes the hue of the red crowns at Teakettle.</summary>
    private static Rgb TurnRed(Rgb colour)
    {
        var share = Math.Clamp((colour.Green - colour.Blue) / colour.Sum / 0.04f, 0, 1);
        return (colour * (1 - share)) + (new Rgb(1.22f, 0.94f, 0.84f) * (colour.Brightness * share));
    }
}
