using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using CsCheck;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo.Overlay;

public class PatchOverlayTests
{
    private const double East = 400_000, North = 4_400_000;

    private static readonly double[] Shares = [double.NaN, 0, 0.02, 0.4, 0.75];

    [Fact]
    public void Total_ThreeSquaresByHand()
    {
        var shapes = ShapeSet.Of([Shapes.Box(0, 0, 10, 10), Shapes.Box(5, 0, 10, 10), Shapes.Box(10, 0, 10, 10)]);
        var earlier = ShapeSet.Of([Shapes.Box(-100, -100, 104, 200)]);
        var total = new PatchOverlay(shapes, [new(earlier, 0)]).Total([new(0, 0.2), new(1, 0.5), new(2)]);
        PlainOverlay.AssertEqual(new(200, (50 * 0.2) + (100 * 0.5), 50, 160), total, 1e-9);
    }

    [Fact]
    public void Total_TheSameGroundAgain_IsExactlyNotNew()
    {
        var blobs = Blobs(new RandomSource(1), 30, 2000, 400);
        var shapes = ShapeSet.Of(blobs);
        var total = new PatchOverlay(shapes, Each(shapes)).Total(shapes.AsPatches());
        Assert.Equal(Dissolve.Union(blobs).Area, total.Footprint, 1e-3);
        Assert.Equal(0, total.New);
    }

    [Fact]
    public void Outlines_RaggedShapes_EqualThePlainOverlay() => Gen.Int[0, 200].Sample(
        seed =>
        {
            var random = new RandomSource(seed);
            var shapes = Blobs(random, 20, 2500, 400);
            shapes.AddRange([shapes[0].Copy(), Ring(random, 1200)]);
            List<Geometry> zones = [.. Blobs(random, 3, 2500, 1500), Ring(random, 1500), shapes[1], Shapes.Box(East, North, 900, 700)];
            AssertSameAsPlain(random, shapes, [.. Blobs(random, 15, 2500, 500), shapes[2], Ring(random, 2000)], zones);
        },
        iter: 15, threads: 1);

    [Fact]
    public void Outlines_SharedEdgesAndVertices_EqualThePlainOverlay()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new RandomSource(seed, "lattice");
            AssertSameAsPlain(random, OnLattice(random, 8), OnLattice(random, 3), OnLattice(random, 4));
        }
    }

    [Fact]
    public void Outlines_OneWideCluster_IsCutIntoSlabsAndEqualsThePlainOverlay()
    {
        var random = new RandomSource(5);
        List<Geometry> plots = [.. Blobs(random, 4, 5000, 300), .. Blobs(random, 1, 5000, 3000)];
        AssertSameAsPlain(random, Blobs(random, 300, 5000, 450), Blobs(random, 150, 5000, 450), plots);
    }

    [Fact]
    public void Outlines_PilesInBothYears_EqualThePlainOverlay()
    {
        var random = new RandomSource(6);
        AssertSameAsPlain(random, Blobs(random, 150, 50, 400), Blobs(random, 100, 300, 300), Blobs(random, 2, 500, 400));
    }

    [Fact]
    public void CellShares_EqualThePlainOverlayInEveryCell()
    {
        var random = new RandomSource(7);
        var grid = new Grid(East + 100, North + 1900, 150, 11, 10);
        List<Geometry> polygons = [.. Blobs(random, 12, 2000, 500), Ring(random, 900), Shapes.Box(East + 250, North + 400, 600, 300)];
        var shares = polygons.ConvertAll(_ => Shares[random.NextIndex(Shares.Length)]);
        var plain = new PlainOverlay(polygons, shares);
        var inCells = grid.ToCells(ShapeSet.Of(polygons));
        var cells = CellShares.Of(inCells, shares.Select((share, shape) => new Patch(shape, share)), grid.Columns, grid.Rows)
            .Cells().ToDictionary(cell => (cell.Column, cell.Row));
        var union = new CellUnion(grid).Of(polygons).ToArray(grid.All);

        Assert.All(grid.All.Blocks(1), cell =>
        {
            var expected = plain.Within(Wkb.Factory.ToGeometry(grid.Part(cell).Extent)) * (1.0 / (150 * 150));
            var actual = cells.GetValueOrDefault((cell.Column, cell.Row));
            Assert.Equal(expected.Footprint, actual.Share, 1e-7);
            Assert.Equal(expected.Affected, actual.Affected, 1e-7);
            Assert.Equal(expected.Footprint, union[grid.All.IndexOf(cell.Column, cell.Row)], 1e-6);
            Assert.Equal(expected.Footprint > 0, cells.ContainsKey((cell.Column, cell.Row)));
        });
    }

    [Fact]
    public void Holding_APointOnASharedBoundary_IsInOneZone()
    {
        var zones = new PolygonZones([Shapes.Box(0, 0, 10, 10), Shapes.Box(10, 0, 10, 10), Shapes.Box(0, 10, 20, 10), Shapes.Box(2, 2, 3, 3)]);
        Assert.Single(zones.Holding(10, 5));
        Assert.Single(zones.Holding(10, 10));
        Assert.Equal([0, 3], zones.Holding(3, 3));
        Assert.Empty(zones.Holding(25, 5));
    }

    [Fact]
    public void BoxIndex_FindsWhatComparingAllFinds()
    {
        var random = new RandomSource(8);
        BoundingBox Draw()
        {
            var corner = BoundingBox.Of(4000 * random.NextNormal(), 4000 * random.NextNormal());
            var size = Math.Exp(5 + (1.5 * random.NextNormal()));
            return corner with { East = corner.West + size, North = corner.South + (size * random.NextDouble()) };
        }

        List<BoundingBox> boxes = [.. Enumerable.Range(0, 500).Select(_ => Draw()), BoundingBox.Of(3e7, -3e7), BoundingBox.Empty];
        var index = new BoxIndex(boxes);
        var found = new List<int>();
        foreach (var box in boxes.Append(new(-1e8, -1e8, 1e8, 1e8)))
        {
            index.Find(box, found);
            Assert.Equal(Enumerable.Range(0, boxes.Count).Where(other => boxes[other].Touches(box)), found);
            Assert.Equal(found.Count > 0, index.TouchesAny(box));
        }
    }

    private static List<ShapeInSet> Each(ShapeSet shapes) =>
        [.. Enumerable.Range(0, shapes.Count).Select(shape => new ShapeInSet(shapes, shape))];

    private static List<Geometry> Blobs(RandomSource random, int count, double spread, double radius) =>
    [
        .. Enumerable.Range(0, count).Select(_ => Shapes.Blob(
            random, East + (spread * random.NextDouble()), North + (spread * random.NextDouble()), radius * (0.3 + random.NextDouble()))),
    ];

    private static Geometry Ring(RandomSource random, double radius) =>
        Shapes.Blob(random, East + 1000, North + 1000, radius).Difference(Shapes.Blob(random, East + 1000, North + 1000, radius / 4));

    private static List<Geometry> OnLattice(RandomSource random, int count)
    {
        Coordinate Node() => new(East + (100 * random.NextIndex(8)), North + (100 * random.NextIndex(8)));
        return
        [
            .. Enumerable.Range(0, count)
                .Select(_ => Wkb.Factory.CreateMultiPointFromCoords([Node(), Node(), Node()]))
                .Select((corners, i) => i % 2 == 0 ? corners.ConvexHull() : corners.Envelope)
                .Where(shape => shape.Area > 0),
        ];
    }

    private static void AssertSameAsPlain(RandomSource random, List<Geometry> polygons, List<Geometry> earlier, List<Geometry> zones)
    {
        var shares = polygons.ConvertAll(_ => Shares[random.NextIndex(Shares.Length)]);
        var plain = new PlainOverlay(polygons, shares, earlier);
        var outlines = new PatchOverlay(ShapeSet.Of(polygons), Each(ShapeSet.Of(earlier)))
            .Outlines(shares.Select((share, shape) => new Patch(shape, share)));
        var actual = ZoneOverlay.Sum(new PolygonZones(zones), outlines);

        PlainOverlay.AssertEqual(plain.Total, actual.Total);
        Assert.All(zones.Zip(actual.ByZone), zone => PlainOverlay.AssertEqual(plain.Within(zone.First), zone.Second));
    }
}
