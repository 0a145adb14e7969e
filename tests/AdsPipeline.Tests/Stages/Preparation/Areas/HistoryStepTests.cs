using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Areas;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Geo.Overlay;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

public sealed class HistoryStepTests
{
    [Theory]
    [InlineData(1_000_000)]
    [InlineData(10_000)]
    [InlineData(1)]
    public void Measure_InOneBandOrMany_EqualsThePlainOverlay(long bandBytes)
    {
        var random = new RandomSource(3);
        List<Geometry> Blobs(int count, double radius) =>
            [.. Enumerable.Range(0, count).Select(_ => Shapes.Blob(random, 4000 * random.NextDouble(), 4000 * random.NextDouble(), radius))];

        using var folder = new TempFolder();
        var ring = Shapes.Box(500, 500, 3000, 3000).Difference(Shapes.Box(800, 800, 2400, 2400));
        List<Geometry>[] years = [Blobs(30, 300), [new Point(9, 9), ring, .. Blobs(30, 200)], [.. Blobs(40, 350), Shapes.Box(0, 0, 90, 4000)]];
        var damage = Array.ConvertAll(years, year => Damage(ShapeSet.Of(year)));
        damage[0].Write(folder["0.bin"]);
        damage[1].Write(folder["1.bin"]);
        var zones = Blobs(3, 1200);

        var step = new HistoryStep(damage[2], [folder["0.bin"], folder["1.bin"]], new ParallelOptions()) { BandBytes = bandBytes };
        var areas = step.Measure([.. damage[2].AgentGroups], new PolygonZones(zones)).Single();

        var plain = new PlainOverlay(years[2], [.. years[2].Select((_, shape) => ShareOf(shape))], [.. years[0], .. years[1].Skip(1)]);
        PlainOverlay.AssertEqual(plain.Total, areas.Total);
        Assert.All(zones.Zip(areas.ByZone), zone => PlainOverlay.AssertEqual(plain.Within(zone.First), zone.Second));
    }

    private static double ShareOf(int shape) => shape % 3 == 0 ? double.NaN : shape % 3 / 4.0;

    private static DamageShapes Damage(ShapeSet shapes)
    {
        var patches = Array.ConvertAll(shapes.AsPatches(), patch => patch with { Share = ShareOf(patch.Shape) });
        return new(shapes, [new AgentPatches("all", patches, new double[patches.Length])], []);
    }
}
