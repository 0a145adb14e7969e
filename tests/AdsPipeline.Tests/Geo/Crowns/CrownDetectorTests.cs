using AdsPipeline.Geo.Crowns;
using AdsPipeline.Tests.Support;
using CsCheck;

namespace AdsPipeline.Tests.Geo.Crowns;

public class CrownDetectorTests
{
    private static readonly Picture Stand = SyntheticStand.Paint();

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.15)]
    [InlineData(0.3)]
    [InlineData(0.6)]
    public void Strips_SyntheticStandOnReddishSoil_FindsEachTreeOnceInItsClass(double pixelM)
    {
        var crowns = SyntheticStand.Paint(pixelM).Crowns(pixelM);
        Assert.Equal(SyntheticStand.Trees.Length, crowns.Count);
        Assert.All(SyntheticStand.Trees, tree => Assert.Single(crowns, crown =>
            crown.Class == tree.Class
                && double.Hypot((crown.Centre.X * pixelM) - tree.X, (crown.Centre.Y * pixelM) - tree.Y) < tree.RadiusM));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 500)]
    [InlineData(300, 300)]
    public void Strips_BlackImage_FindsNothing(int columns, int rows) =>
        Assert.Empty(new Picture(columns, rows, (_, _) => default).Crowns());

    [Theory]
    [InlineData(120)]
    [InlineData(500)]
    public void Strips_PatchyReddishSoil_FindsNothing(int side)
    {
        var noise = new Random(2);
        var soil = new Picture(side, side, (x, y) =>
            SyntheticStand.Soil * (float)(0.9 + (0.2 * noise.NextDouble()) + (0.12 * Math.Sin(x / 11.0) * Math.Sin(y / 13.0))));
        Assert.Empty(soil.Crowns());
    }

    [Fact]
    public void Strips_SixteenBits_FindsWhatEightDo() =>
        Assert.Equal(Stand.Crowns(0.2).Select(crown => crown.Class),
            Stand.Recoloured(colour => colour * 200).Crowns(0.2).Select(crown => crown.Class));

    [Fact]
    public void Strips_StricterShape_KeepsASubset()
    {
        var large = Stand.Crowns(0.2, new() { MinAreaM2 = 10 });
        Assert.InRange(large.Count, 1, 35);
        Assert.Equal(Stand.Crowns(0.2).Where(crown => crown.Shape.AreaM2 >= 10).Select(Measures), large.Select(Measures));
    }

    [Fact]
    public void Strips_AnyTileSizeAndThreads_EqualsTheWholeImage()
    {
        var whole = Stand.Crowns(0.2).Select(Measures).ToList();
        Gen.Select(Gen.Int[50, 359], Gen.Int[1, 3]).Sample(
            (tile, threads) => Assert.Equal(whole, Tiled(Stand, 0.2, new(), tile, threads)), seed: "0000000000a1", iter: 6, threads: 1);
    }

    [SharedTheory]
    [InlineData(1, 97, 0.6, 0.55)]
    [InlineData(1, 200, 2, 0.1)]
    [InlineData(6, 23, 0.6, 0.55)]
    public void Strips_RealForestInTiles_EqualsTheWholeImage(int coarsening, int tile, double smoothingM, double edge)
    {
        var image = LabelledImagery.Yellowstone.Picture.Coarsened(coarsening);
        // Nothing is filtered out, so that the widest and most ragged objects are compared too.
        var thresholds = new CrownThresholds
        {
            SmoothingM = smoothingM,
            Edge = edge,
            MinEvidence = -9,
            MinRoundness = 0,
            MinEllipticFit = 0,
            MaxLengthToWidth = 99,
            MaxAreaM2 = 999,
        };
        var whole = image.Crowns(0.1 * coarsening, thresholds).Select(Measures).ToList();
        Assert.True(whole.Count > 100);
        Assert.Equal(whole, Tiled(image, 0.1 * coarsening, thresholds, tile, 2));
    }

    [Fact]
    public void Strips_ManyTiles_ReadsEachPixelOnce()
    {
        var image = SyntheticStand.Paint();
        var detector = new CrownDetector(image, 0.2, new()) { TileRows = 100, TileColumns = 100 };
        var forLighting = image.PixelsRead;
        Assert.Equal(1, detector.Strips().Last().Progress);
        Assert.Equal(image.Columns * image.Rows, image.PixelsRead - forLighting);
    }

    [Fact]
    public void Strips_DataOnlyBetweenTheFirstPatches_IsStillMeasured()
    {
        // The first patches of this image start at columns 372 and 1372.
        var image = new Picture(6000, 60, (x, y) => x is >= 700 and < 1060 ? Stand[x - 700, y] : default);
        Assert.Equal(
            Stand.Crowns(0.2).Take(6).Select(crown => crown.Class).Order(), image.Crowns(0.2).Select(crown => crown.Class).Order());
    }

    [Fact]
    public void Lighting_SunInTheSouthEast_IsFoundAndFollowsAMirror()
    {
        Assert.Equal(135, new CrownDetector(Stand, 0.2, new()).Lighting.SunAzimuth.Value, 15.0);
        Assert.Equal(225, new CrownDetector(Stand.Mirrored(), 0.2, new()).Lighting.SunAzimuth.Value, 15.0);
        Assert.Equal(70, new CrownDetector(Stand, 0.2, new() { SunAzimuth = 70 }).Lighting.SunAzimuth.Value, 1e-3);
    }

    [Fact]
    public void Strips_SaplingsBesideAnOldTree_FindsEachOnceAtItsSize()
    {
        (double X, double Y, double RadiusM)[] trees = [(15, 20, 4.5), (24, 20, 1), (27, 20, 1), (25.5, 23, 1), (30, 10, 2)];
        var noise = new Random(3);
        bool IsTree(int x, int y) => trees.Any(tree => double.Hypot((0.2 * x) - tree.X, (0.2 * y) - tree.Y) < tree.RadiusM);
        var stand = new Picture(200, 200, (x, y) =>
            (IsTree(x, y) ? new Rgb(130, 150, 95) : SyntheticStand.Soil) * (0.9f + (0.2f * noise.NextSingle())));

        var crowns = stand.Crowns(0.2);

        Assert.Equal(trees.Length, crowns.Count);
        Assert.All(trees, tree =>
        {
            var crown = Assert.Single(
                crowns, crown => double.Hypot((0.2 * crown.Centre.X) - tree.X, (0.2 * crown.Centre.Y) - tree.Y) < 0.5);
            Assert.Equal(tree.RadiusM, Math.Sqrt(crown.Shape.AreaM2 / Math.PI), 0.3);
        });
    }

    [Fact]
    public void Strips_StraightEdgeOfAMeadow_IsNoRowOfTrees()
    {
        var noise = new Random(4);
        var field = new Picture(300, 300, (x, _) =>
            (x < 150 ? new Rgb(130, 165, 95) : SyntheticStand.Soil) * (0.9f + (0.2f * noise.NextSingle())));
        Assert.Empty(field.Crowns(0.2));
    }

    [Fact]
    public void Lighting_RedSoil_IsFoundUnderTheStandAndNotUnderRedTreesOnGrass()
    {
        var onGrass = Stand.Recoloured(colour =>
            Math.Abs(colour.RedRatio - SyntheticStand.Soil.RedRatio) < 0.01 ? new Rgb(120, 150, 90) : colour);
        Assert.Equal(1, new CrownDetector(Stand, 0.2, new()).Lighting.Soil.Amount);
        Assert.Equal(0, new CrownDetector(onGrass, 0.2, new()).Lighting.Soil.Amount);
        Assert.Equal(0, new CrownDetector(Stand, 0.2, new() { RedSoil = 0 }).Lighting.Soil.Amount);
    }

    private static object Measures(Crown crown) => (crown.Box, crown.Class, crown.Shape, crown.Colour, crown.Evidence);

    private static List<object> Tiled(Picture image, double pixelM, CrownThresholds thresholds, int tile, int threads) =>
        [.. new CrownDetector(image, pixelM, thresholds) { TileRows = tile, TileColumns = tile + 7 }.Strips(threads)
            .SelectMany(strip => strip.Crowns).Select(Measures)];
}
