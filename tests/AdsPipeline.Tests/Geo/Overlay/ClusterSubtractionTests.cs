using AdsPipeline.Geo.Overlay;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using CsCheck;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace AdsPipeline.Tests.Geo.Overlay;

public class ClusterSubtractionTests
{
    private const double East = 400_000, North = 4_400_000;

    [Fact]
    public void TryTrace_BoundariesThatPlainlyCross_SucceedsAndEqualsTheSweepAndThePlainOverlay() => Gen.Int[0, 10_000].Sample(
        seed =>
        {
            var random = new RandomSource(seed);
            var cluster = new Cluster([.. Blobs(random, 1 + (seed % 80)), Ring(random)], [.. Blobs(random, seed % 7), Ring(random)]);

            var subtracted = Assert.NotNull(cluster.Subtracted());

            PlainOverlay.AssertEqual(cluster.Swept(), subtracted, 1e-3);
            PlainOverlay.AssertEqual(cluster.Plain(), subtracted);
        },
        iter: 20, threads: 1);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(1e-8)]
    [InlineData(1e-7)]
    [InlineData(1e-5)]
    [InlineData(1e-3)]
    public void TryTrace_CopiesThatAlmostCoincide_IsRightOrGivesUp(double shiftM)
    {
        for (var seed = 0; seed < 25; seed++)
        {
            var random = new RandomSource(seed, "copies");
            var shape = Blobs(random, 1)[0];
            Geometry Copy() =>
                AffineTransformation.TranslationInstance(shiftM * random.NextNormal(), shiftM * random.NextNormal()).Transform(shape);
            var cluster = new Cluster([shape, Copy(), Copy(), Copy()], [Copy(), Copy()]);
            var swept = cluster.Swept();

            Assert.Equal(shape.Area, swept.Footprint, 0.01 + (10 * shiftM * shape.Length));
            PlainOverlay.AssertEqual(swept, cluster.Subtracted() ?? swept, 1e-3);
        }
    }

    [Theory]
    [InlineData("POLYGON((10 2, 20 2, 20 8, 10 8, 10 2))")]
    [InlineData("POLYGON((10 5, 20 1, 20 9, 10 5))")]
    [InlineData("POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))")]
    public void TryTrace_BoundariesThatTouch_LeavesThemToTheSweep(string other) =>
        Assert.Null(new Cluster([Shapes.Box(0, 0, 10, 10), Shapes.Parse(other)], []).Subtracted());

    [Fact]
    public void TryTrace_AShapeWhollyInsideAnother_CutsAHoleInIt()
    {
        // The unrated square keeps 100 - 12, and the earlier box takes 2 of that.
        var cluster = new Cluster([Shapes.Box(0, 0, 10, 10), Shapes.Box(1, 2, 3, 4)], [Shapes.Box(7, 7.5, 2, 1)]);
        PlainOverlay.AssertEqual(new(100, 12 * 0.5, 88, 98), Assert.NotNull(cluster.Subtracted()), 1e-9);
    }

    [Theory]
    [InlineData(59, true)]
    [InlineData(60, true)]
    [InlineData(61, true)]
    [InlineData(Cutter.MostVertices - 1, true)]
    [InlineData(Cutter.MostVertices, false)]
    public void TryTrace_LongRings_AreRightUpToTheLimit(int corners, bool fits)
    {
        var random = new RandomSource(corners);
        var cluster = new Cluster([Shapes.Blob(random, East, North, 400), Shapes.Blob(random, East + 200, North, 400, corners)], []);

        Assert.Equal(fits, cluster.Subtracted() is not null);
        PlainOverlay.AssertEqual(cluster.Plain(), cluster.Subtracted() ?? cluster.Swept());
    }

    private static List<Geometry> Blobs(RandomSource random, int count) =>
    [
        .. Enumerable.Range(0, count).Select(_ => Shapes.Blob(
            random, East + (2000 * random.NextDouble()), North + (2000 * random.NextDouble()), 100 + (400 * random.NextDouble()))),
    ];

    private static Geometry Ring(RandomSource random) =>
        Shapes.Blob(random, East + 1000, North + 1000, 900).Difference(Shapes.Blob(random, East + 1000, North + 1000, 200));

    /// <summary>The first polygon is unrated, and the others' shares rise.</summary>
    private sealed class Cluster(List<Geometry> polygons, List<Geometry> earlier)
    {
        private readonly ShapeSet shapes = ShapeSet.Of(polygons);
        private readonly List<Patch> patches =
            [.. polygons.Select((_, shape) => new Patch(shape, shape == 0 ? double.NaN : Math.Ceiling(4.0 * shape / polygons.Count) / 4))];

        public Measures? Subtracted()
        {
            var outline = Started();
            return new ClusterSubtraction(Ground()).TryTrace(shapes, patches, outline) ? outline.Total() : null;
        }

        public Measures Swept()
        {
            var outline = Started();
            new ClusterSweep(Ground()).Trace(shapes, patches, outline);
            return outline.Total();
        }

        public Measures Plain() => new PlainOverlay(polygons, patches.ConvertAll(patch => patch.Share), earlier).Total;

        private EarlierGround Ground()
        {
            var set = ShapeSet.Of(earlier);
            return new([.. earlier.Select((_, shape) => new ShapeInSet(set, shape))]);
        }

        private Outline Started()
        {
            var outline = new Outline();
            outline.Start(shapes.Boxes.Aggregate((all, box) => all.Union(box)));
            return outline;
        }
    }
}
