using AdsPipeline.Geo;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Statistics;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.Patterns.Density;

public class ProximityTests
{
    [Fact]
    public void IsWithin_RandomStars_AgreesWithTheLibrary()
    {
        var random = new RandomSource(1);
        var pairs = Enumerable.Range(0, 2000).Select(_ => (One: Star(random), Other: Star(random))).ToList();

        Assert.All(pairs, pair => Assert.Equal(pair.One.Distance(pair.Other) <= 1, Proximity.IsWithin(pair.One, pair.Other, 1)));
        Assert.Contains(pairs, pair => pair.One.Distance(pair.Other) is > 0 and <= 1);
        Assert.Contains(pairs, pair => pair.One.Boundary.Distance(pair.Other) > 1 && pair.One.Contains(pair.Other));
    }

    private static Polygon Star(RandomSource random)
    {
        var (x, y) = (20 * random.NextDouble(), 20 * random.NextDouble());
        var size = 1 + (12 * random.NextDouble());
        Coordinate Tip(int step)
        {
            var radius = size * (0.4 + (0.6 * random.NextDouble()));
            return new(x + (radius * double.CosPi(step / 4.0)), y + (radius * double.SinPi(step / 4.0)));
        }

        Coordinate[] tips = [.. Enumerable.Range(0, 8).Select(Tip)];
        return Wkb.Factory.CreatePolygon([.. tips, tips[0]]);
    }
}
