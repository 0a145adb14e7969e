using AdsPipeline.Geo.Overlay;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Geo.Overlay;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo;

public class ParallelStripsTests
{
    private const double East = 400_000, North = 4_400_000;

    [Fact]
    public void Footprint_TwoSquaresByHand()
    {
        var strips = new ParallelStrips(new(0, 0), 90, width: 10, length: 25, count: 3);
        var (total, byStrip) = strips.Footprint([Shapes.Box(0, 0, 20, 20), Shapes.Box(10, 10, 20, 25)]);
        Assert.Equal(800, total, 1e-9);
        Assert.Equal([200, 250, 150], byStrip);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(0)]
    [InlineData(37)]
    [InlineData(150)]
    public void Footprint_EqualsUnionAndIntersection(double bearing)
    {
        var strips = new ParallelStrips(new(East, North), bearing, 300, 2000, 7);
        for (var seed = 0; seed < 25; seed++)
        {
            var random = new RandomSource(seed, "blobs");
            Geometry Blob(double radius)
            {
                var centre = strips.At((random.NextDouble() * 2600) - 300, (random.NextDouble() * 2600) - 300);
                return Shapes.Blob(random, centre.X, centre.Y, radius);
            }

            var polygons = Enumerable.Range(0, 40).Select(_ => Blob(30 + (random.NextDouble() * 400))).ToList();
            polygons.AddRange([polygons[0].Copy(), Blob(900).Difference(Blob(600))]);
            AssertSameAsPlain(strips, [.. polygons.Where(polygon => !polygon.IsEmpty)]);
        }
    }

    [Theory]
    [InlineData(90)]
    [InlineData(45)]
    public void Footprint_SharedEdgesAndVertices(double bearing)
    {
        var strips = new ParallelStrips(new(East, North), bearing, 200, 700, 4);
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new RandomSource(seed, "lattice");
            Coordinate Node() => new(East + (100 * (random.NextIndex(10) - 1)), North + (100 * (random.NextIndex(10) - 1)));
            var polygons = Enumerable.Range(0, 16)
                .Select(i => Shapes.Box(0, 0, 1, 1).Factory.CreateMultiPointFromCoords([Node(), Node(), Node()]))
                .Select((corners, i) => i % 2 == 0 ? corners.ConvexHull() : corners.Envelope);
            AssertSameAsPlain(strips, [.. polygons.Where(polygon => polygon.Area > 0)]);
        }
    }

    [Fact]
    public void Footprint_ThousandsOfAbuttingCells()
    {
        var cells = Enumerable.Range(0, 3600).Select(i => Shapes.Box(East + (i % 60 * 240), North + (i / 60 * 240), 240, 240)).ToList();
        var (total, byStrip) = new ParallelStrips(new(East, North), 90, 3200, 20_000, 6).Footprint(cells);
        Assert.Equal(14_400.0 * 14_400, total, 1e-3);
        Assert.Equal([3200 * 14_400, 3200 * 14_400, 3200 * 14_400, 3200 * 14_400, 1600 * 14_400, 0], byStrip);
    }

    [Fact]
    public void Footprint_DeepPileOnOneSpot()
    {
        var random = new RandomSource(3);
        var pile = Enumerable.Range(0, 300).Select(_ => Shapes.Blob(random, East + 500, North + 500, 400)).ToList();
        AssertSameAsPlain(new ParallelStrips(new(East, North), 90, 300, 1000, 4), pile);
    }

    [Fact]
    public void Locate_BoundaryBelongsToTheNorthernStrip()
    {
        var strips = new ParallelStrips(new(0, 0), 90, 10, 25, 3);
        Coordinate[] points = [new(5, 10), new(5, 30), new(26, 5), new(5, -1)];
        Assert.Equal([1, 2, -1, -1], points.Select(strips.Locate));
        Assert.Equal([1, 2, -1, -1], points.Select(new PolygonZones(strips.Outlines).Locate));
    }

    private static void AssertSameAsPlain(ParallelStrips strips, List<Geometry> polygons)
    {
        var plain = new PlainOverlay(polygons);
        var first = new PlainOverlay([polygons[0]]);
        var expected = strips.Outlines.Select(strip => plain.Within(strip).Footprint).ToList();
        var expectedSplit = strips.Outlines.Select((strip, zone) => first.Within(strip).Footprint * (zone + 1)).Sum();
        foreach (var zones in (IZones[])[strips, new PolygonZones(strips.Outlines)])
        {
            var actual = zones.Footprint(polygons);
            Assert.Equal(plain.Total.Footprint, actual.Total, 1e-3);
            Assert.Equal(expected, actual.ByZone, (a, b) => Math.Abs(a - b) < 1e-3);
            Assert.Equal(expectedSplit, zones.Split(polygons[0]).Sum(part => part.Area * (part.Zone + 1)), 1e-2);
        }
    }
}
