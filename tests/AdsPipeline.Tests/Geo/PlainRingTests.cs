using AdsPipeline.Geo;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo;

public sealed class PlainRingTests
{
    [Fact]
    public void AreaAndValidity_RandomRings_AreTheLibrarys()
    {
        var random = new Random(1);
        var valid = 0;
        for (var draw = 0; draw < 500; draw++)
        {
            // A star, in half of which two vertices change places.
            var corners = random.Next(4, 70);
            var vertices = Enumerable.Range(0, corners)
                .Select(corner => (Turn: double.SinCosPi(2.0 * corner / corners), Radius: 50 + (50 * random.NextDouble())))
                .Select(ray => new Coordinate(4e5 + (ray.Radius * ray.Turn.CosPi), 4e6 + (ray.Radius * ray.Turn.SinPi)))
                .ToArray();
            var one = random.Next(corners);
            var other = draw % 2 == 0 ? one : random.Next(corners);
            (vertices[one], vertices[other]) = (vertices[other], vertices[one]);
            var polygon = Wkb.Factory.CreatePolygon([.. vertices, vertices[0]]);

            var ring = Wkb.OrdinatesOfOneRing(Wkb.Write(polygon));
            Assert.Equal(polygon.Area, PlainRing.Area(ring));
            Assert.Equal(polygon.IsValid, PlainRing.IsPlainlyValid(ring));
            valid += polygon.IsValid ? 1 : 0;
        }

        Assert.InRange(valid, 250, 400);
    }
}
