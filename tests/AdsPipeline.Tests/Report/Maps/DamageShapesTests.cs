using System.IO.Compression;
using AdsPipeline.Geo;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Report.Maps;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using CsCheck;
using NetTopologySuite.Algorithm.Distance;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace AdsPipeline.Tests.Report.Maps;

public sealed class DamageShapesTests
{
    [Fact]
    public void PackedNumbers_AreReadBack() =>
        Gen.Long.Array.Sample(numbers => Unpack(PackedNumbers.Of(numbers)).SequenceEqual(numbers), seed: "0000000000001", threads: 1);

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    [InlineData(250)]
    public void PackedShapes_MoveNoOutlineByMoreThanThePageSays(int stepM)
    {
        var shapes = Patches(150);

        var rings = Rings(PackedShapes.Of(shapes.ConvertAll(FlatShape.Of), stepM));

        Assert.Equal(shapes.Count, rings.Count);
        Assert.All(shapes.Zip(rings), pair =>
            Assert.InRange(DiscreteHausdorffDistance.Distance(pair.First.Boundary, pair.Second), 0, 2.0 * stepM));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(15)]
    [InlineData(100)]
    public void VertexRun_KeepsTheVerticesThatTheLibrarysSimplifierKeeps(int toleranceM) => Assert.All(Patches(150), shape =>
    {
        // An open line, because the library may also drop a ring's first vertex.
        var points = shape.Coordinates[..^1];
        var offsets = FlatShape.Of(new LineString(points)).Runs.Single().SquaredOffsets;

        Assert.Equal(
            DouglasPeuckerLineSimplifier.Simplify(points, toleranceM),
            points.Where((_, vertex) => offsets[vertex] > toleranceM * toleranceM));
    });

    [Fact]
    public void Within_SimplifiesFirstAndThenLeavesOutTheSmallest()
    {
        var shapes = Patches(2000);
        var features = shapes.ConvertAll(shape => new DamageFeature(
            [new(2020, "", FeatureKind.Area, "11006", null, null, null, null, null, null, shape.Area / 1e4, "", Wkb.Write(shape))]));
        var packer = new DamageShapes(features, [Agent.All], CodeBook.BuiltIn, _ => false);

        var (whole, simplified, thinned) = (packer.Within(500_000), packer.Within(40_000), packer.Within(14_000));

        Assert.Equal((1, 2000), (whole.Shapes.StepM, whole.Shapes.Count));
        Assert.InRange(simplified.Shapes.StepM, 2, 100);
        Assert.Equal(0, simplified.LeftOut);
        Assert.InRange(simplified.Shapes.Bytes() + simplified.FactBytes(), 30_000, 40_000);

        var smallest = shapes.Select(shape => shape.Area / 1e4).Order().Take(1000).ToList();
        Assert.Equal((1000, 1000), (thinned.Shapes.Count, thinned.LeftOut));
        Assert.Equal(smallest[^1], thinned.LargestLeftOutHa);
        Assert.Equal(smallest.Sum() / shapes.Sum(shape => shape.Area / 1e4), thinned.LeftOutShare, 1e-9);
        Assert.InRange(thinned.Shapes.Bytes() + thinned.FactBytes(), 0, 14_000);
    }

    [Theory]
    [InlineData(0, "2 2 2")]
    [InlineData(64, "2 1 1")]
    [InlineData(65, "1 1 0")]
    [InlineData(135, "1 0 0")]
    [InlineData(205, "0 0 0")]
    public void Choose_GivesTheLatestYearsTheRoomThatIsLeft(long bytes, string sizes)
    {
        Assert.Equal(sizes, string.Join(' ', DamageMaps.Choose([[100, 30, 10], [100, 30, 10], [5, 5, 5]], bytes)));
    }

    /// <summary>Ragged stars from a few metres to a kilometre across, some of them slivers.</summary>
    private static List<Geometry> Patches(int count)
    {
        var random = new RandomSource(1, "patches");
        Geometry Patch(int index)
        {
            var (x, y) = (TestProject.West + (50_000 * random.NextDouble()), TestProject.South + (50_000 * random.NextDouble()));
            var radius = 3 * Math.Pow(200, random.NextDouble());
            var squeeze = index % 10 == 0 ? 0.02 : 1;
            var ring = Enumerable.Range(0, 30).Select(turn =>
            {
                var reach = radius * (0.7 + (0.3 * random.NextDouble()));
                return new Coordinate(x + (reach * double.CosPi(turn / 15.0)), y + (squeeze * reach * double.SinPi(turn / 15.0)));
            }).ToList();
            return Wkb.Factory.CreatePolygon([.. ring, ring[0]]);
        }

        return [.. Enumerable.Range(0, count).Select(Patch)];
    }

    private static List<LineString> Rings(PackedShapes packed)
    {
        var (parts, starts, steps) = (Unpack(packed.Parts), Unpack(packed.Starts), Unpack(packed.Steps));
        Coordinate Next(Coordinate from, Queue<long> moves) =>
            new(from.X + (packed.StepM * moves.Dequeue()), from.Y + (packed.StepM * moves.Dequeue()));

        var rings = new List<LineString>();
        var start = new Coordinate(0, 0);
        while (parts.Count > 0)
        {
            Assert.Equal(1, parts.Dequeue());
            start = Next(start, starts);
            List<Coordinate> ring = [start];
            for (var vertices = parts.Dequeue() / 4; ring.Count < vertices;)
            {
                ring.Add(Next(ring[^1], steps));
            }

            Assert.True(ring.Count >= 3);
            rings.Add(new([.. ring, start]));
        }

        return rings;
    }

    private static Queue<long> Unpack(byte[] packed)
    {
        using var bytes = new MemoryStream();
        using (var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress))
        {
            zlib.CopyTo(bytes);
        }

        bytes.Position = 0;
        using var reader = new BinaryReader(bytes);
        var numbers = new Queue<long>();
        while (bytes.Position < bytes.Length)
        {
            var code = reader.Read7BitEncodedInt64();
            numbers.Enqueue((code >>> 1) ^ -(code & 1));
        }

        return numbers;
    }
}
