using AdsPipeline.Geo;
using AdsPipeline.Statistics;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Bench.Synthetic;

/// <summary>Polygons like those that observers draw: stretched, lobed and a little shaky.</summary>
internal static class Sketch
{
    public static Polygon Patch(RandomSource random, Coordinate centre, double hectares, int vertices)
    {
        var radius = Math.Sqrt(hectares * Units.SquareMetresPerHectare / Math.PI);
        var stretch = 1 + (0.8 * random.NextDouble());
        var (sin, cos) = double.SinCosPi(random.NextDouble());
        double[] phases = [2 * random.NextDouble(), 2 * random.NextDouble(), 2 * random.NextDouble()];
        var ring = new Coordinate[vertices + 1];
        for (var i = 0; i < vertices; i++)
        {
            var turn = -2 * (i + (0.6 * random.NextDouble())) / vertices;
            var lobes = (0.22 * double.SinPi((2 * turn) + phases[0])) + (0.17 * double.SinPi((3 * turn) + phases[1]))
                + (0.1 * double.SinPi((5 * turn) + phases[2]));
            var reach = radius * (1 + lobes + (2.0 / vertices * (random.NextDouble() - 0.5)));
            double along = reach * stretch * double.CosPi(turn), across = reach / stretch * double.SinPi(turn);
            ring[i] = new Coordinate(centre.X + (along * cos) - (across * sin), centre.Y + (along * sin) + (across * cos));
        }

        ring[vertices] = ring[0].Copy();
        return Wkb.Factory.CreatePolygon(ring);
    }

    public static Coordinate Near(RandomSource random, Coordinate centre, double spread) =>
        new(centre.X + (spread * random.NextNormal()), centre.Y + (spread * random.NextNormal()));

    /// <summary>A place in the box that <paramref name="accepts"/>.</summary>
    public static Coordinate Within(RandomSource random, Envelope box, Func<Coordinate, bool> accepts) =>
        Until(() => new Coordinate(box.MinX + (box.Width * random.NextDouble()), box.MinY + (box.Height * random.NextDouble())), accepts);

    public static Coordinate Until(Func<Coordinate> draw, Func<Coordinate, bool> accepts) =>
        Enumerable.Range(0, int.MaxValue).Select(_ => draw()).First(accepts);
}
