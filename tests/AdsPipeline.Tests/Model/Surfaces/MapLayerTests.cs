using System.IO.Compression;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Surfaces;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Model.Surfaces;

public sealed class MapLayerTests
{
    [Fact]
    public void Logarithmic_KeepsThreeDecadesWithinSixPercentAndLosesNothingAboveZero()
    {
        float[] values = [0, 1e-20f, .. Enumerable.Range(0, 3001).Select(step => 50 * MathF.Pow(10, -step / 1000f))];
        var layer = MapLayer.Logarithmic("density", "all", new Grid(0, 0, 1, values.Length, 1), values, 50);

        var codes = new byte[values.Length];
        using var zlib = new ZLibStream(new MemoryStream(layer.Codes), CompressionMode.Decompress);
        zlib.ReadExactly(codes);

        Assert.Equal([0, 1, layer.Steps], codes[..3].Select(code => (int)code));
        Assert.DoesNotContain((byte)1, codes[2..]);
        Assert.All(values.Zip(codes).Skip(2), square =>
            Assert.InRange(
                layer.Top * Math.Pow(10, (square.Second - layer.Steps) / (double)layer.StepsPerDecade) / square.First, 0.94, 1.06));
    }

    [Theory]
    [InlineData(625, 496, 800)]
    [InlineData(400, 300, 800)]
    [InlineData(60, 70, 200)]
    [InlineData(4600, 2900, 5200)]
    public void DisplayGrid_KeepsTheFramesSquaresUnlessTheYearIsFarSmallerOrLarger(double widthKm, double heightKm, double squareM)
    {
        var grid = new DisplayGrid(200, 500_000)
            .Over(new Envelope(0, widthKm * 1000, 0, heightKm * 1000), new Envelope(0, 625_000, 0, 496_000));

        Assert.Equal(squareM, grid.CellSize);
    }
}
