using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo;

public class GeometryRepairTests
{
    [Theory]
    [InlineData("POLYGON((0 0,10 10,10 0,0 10,0 0))", 50)]
    [InlineData("MULTIPOLYGON(((0 0,4 0,4 4,0 4,0 0)),((2 2,6 2,6 6,2 6,2 2)))", 28)]
    [InlineData("GEOMETRYCOLLECTION(POLYGON((0 0,4 0,4 4,0 4,0 0)),LINESTRING(0 0,9 9))", 16)]
    [InlineData("POLYGON((0 0,5 5,10 10,0 0))", 0)]
    public void ValidPolygons_KeepsTheArea(string wkt, double area)
    {
        var repaired = GeometryRepair.ValidPolygons(Shapes.Parse(wkt), out var fault);
        Assert.NotNull(fault);
        Assert.True(repaired.IsValid);
        Assert.Equal(area, repaired.Area, 1e-9);
    }

    [Fact]
    public void IsPlainlyValid_NeverPassesAnInvalidRing()
    {
        var random = new RandomSource(1);
        var rings = Enumerable.Range(0, 30_000)
            .Select(i => Enumerable.Range(0, 3 + (i % 5)).Select(_ => new Coordinate(random.NextIndex(5), random.NextIndex(5))).ToList());
        var passed = rings.Select(ring => Wkb.Factory.CreatePolygon([.. ring, ring[0]])).Where(GeometryRepair.IsPlainlyValid).ToList();
        Assert.InRange(passed.Count, 1000, 30_000);
        Assert.All(passed, polygon => Assert.True(polygon.IsValid, polygon.AsText()));
    }

    [Fact]
    public void Disc_HasTheAreaAskedFor() => Assert.Equal(40.47, GeometryRepair.Disc(new(400_000, 4_400_000), 40.47).Area, 1e-6);
}
