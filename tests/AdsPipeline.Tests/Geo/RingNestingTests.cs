using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.IO;

namespace AdsPipeline.Tests.Geo;

public sealed class RingNestingTests
{
    private const string Ten =
        "(0 0,10 0,10 10,0 10,0 0)", Six = "(2 2,8 2,8 8,2 8,2 2)", Two = "(4 4,6 4,6 6,4 6,4 4)";
    private const string Astride = "(9 4,11 4,11 6,9 6,9 4)", Apart = "(20 0,22 0,22 2,20 2,20 0)";

    [Theory]
    [InlineData($"MULTIPOLYGON(({Ten}),({Six}))", 64, 100)]
    [InlineData($"POLYGON({Six},{Ten})", 64, 64)]
    [InlineData($"MULTIPOLYGON(({Two}),({Ten}),({Six}))", 68, 100)]
    [InlineData($"POLYGON({Ten},{Apart})", 104, 104)]
    [InlineData($"POLYGON({Ten},{Astride})", 98, 98)]
    [InlineData($"MULTIPOLYGON(({Ten}),({Astride}))", 102, 102)]
    [InlineData($"MULTIPOLYGON(({Ten}),({Ten}))", 100, 100)]
    public void ValidPolygons_MisplacedRings_AreNestedAsTheyLie(string wkt, double asLooseRings, double asStated)
    {
        var shape = Wkb.Read(Wkb.Write(new WKTReader().Read(wkt)));
        Assert.Equal(asLooseRings, GeometryRepair.ValidPolygons(shape, out _, hasLooseRings: true).Area, 1e-9);
        Assert.Equal(asStated, GeometryRepair.ValidPolygons(shape, out _).Area, 1e-9);
    }
}
