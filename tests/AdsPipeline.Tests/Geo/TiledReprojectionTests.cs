using AdsPipeline.Geo.Gdal;

namespace AdsPipeline.Tests.Geo;

public sealed class TiledReprojectionTests
{
    [Theory]
    [InlineData("ESRI:102039", "EPSG:26913", -800_000, 1_800_000, 150_000)]
    [InlineData("EPSG:4326", "EPSG:3005", -125, 54, 1)]
    [InlineData("EPSG:3857", "EPSG:26911", -13_200_000, 5_500_000, 150_000)]
    [InlineData("EPSG:2232", "EPSG:26913", 3_000_000, 1_600_000, 150_000)]
    [InlineData("EPSG:26713", "EPSG:5070", 500_000, 4_400_000, 150_000)]
    [InlineData("EPSG:4326", "EPSG:3338", 180, 52, 1)]
    [InlineData("EPSG:4326", "EPSG:3857", 180, 52, 0.5)]
    [InlineData("EPSG:4326", "EPSG:3413", 0, 90, 0.5)]
    public void Apply_AnyPoint_IsWhereProjPutsItOrNowhere(string from, string to, double x, double y, double reach)
    {
        var tiled = new TiledReprojection(Crs.Parse(from), Crs.Parse(to));
        var exact = Reprojection.Between(Crs.Parse(from), Crs.Parse(to));
        var random = new Random(1);
        double Near(double middle) => middle + (reach * ((2 * random.NextDouble()) - 1));
        for (var draw = 0; draw < 3000; draw++)
        {
            double[] point = [Near(x), Near(y)];
            var expected = exact.Apply(point[0], point[1]);
            Assert.Equal(!double.IsNaN(expected.X), tiled.Apply(point));
            Assert.False(double.Hypot(point[0] - expected.X, point[1] - expected.Y) > TiledReprojection.ToleranceMetres);
        }
    }

    [Fact]
    public void Apply_SameVertexAmongOthers_GivesTheSamePlace()
    {
        double[] Moved(params double[] ordinates)
        {
            Assert.True(new TiledReprojection(Crs.Wgs84, Crs.Parse("EPSG:26913")).Apply(ordinates));
            return ordinates;
        }

        Assert.Equal(Moved(-105.1, 40.1), Moved(-106, 39, -105.11, 40.11, -105.1, 40.1)[4..]);
    }
}
