using AdsPipeline.Engine.FeatureServices;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using CsCheck;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Tests.FeatureServices;

public sealed class RingNestingTests
{
    [Fact]
    public void Polygons_RingsOfAnyValidShapeInAnyOrderAndWinding_GiveThatShape() => Gen.Int.Sample(
        seed =>
        {
            // Differences of nested blobs have holes, islands in holes, and rings that touch.
            var random = new RandomSource(seed, "rings");
            var shape = Enumerable.Range(0, 6)
                .Select(i => Shapes.Blob(random, 20 * random.NextDouble(), 20 * random.NextDouble(), 400 / Math.Pow(2.5, i % 4)))
                .Aggregate((sofar, blob) => OverlayNGRobust.Overlay(sofar, blob, OverlayNG.SYMDIFFERENCE));
            var rings = Enumerable.Range(0, shape.NumGeometries).Select(i => (Polygon)shape.GetGeometryN(i))
                .SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell))
                .Select(ring => Flat(random.NextIndex(2) == 0 ? ring : ring.Reverse()))
                .OrderBy(_ => random.NextDouble());

            var nested = Nested([.. rings]);
            Assert.Equal(shape.NumGeometries, nested.NumGeometries);
            Assert.Equal(shape.Area, nested.Area, 1e-6);
        },
        seed: "0000000000b1", iter: 200, threads: 1);

    [Fact]
    public void Polygons_OuterRingsThatOverlap_AreNotTakenForHoles()
    {
        var bent = (Polygon)Shapes.Parse("POLYGON((0 0,0 10,4 10,4 4,10 4,10 0,0 0))");
        var across = (Polygon)Shapes.Parse("POLYGON((1 1,1 6,6 6,6 1,1 1))");
        Assert.Equal(2, Nested([Flat(bent.Shell), Flat(across.Shell)]).NumGeometries);
    }

    private static double[] Flat(Geometry ring) => [.. ring.Coordinates.SelectMany(point => new[] { point.X, point.Y })];

    private static MultiPolygon Nested(List<double[]> rings)
    {
        static LinearRing Ring(double[] path) => new([.. path.Chunk(2).Select(pair => new Coordinate(pair[0], pair[1]))]);
        return new([.. RingNesting.Polygons(rings).Select(polygon => new Polygon(Ring(polygon[0]), [.. polygon.Skip(1).Select(Ring)]))]);
    }
}
