using AdsPipeline.Geo;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using NetTopologySuite.IO;

namespace AdsPipeline.Tests.Geo;

public class WkbTests
{
    [Fact]
    public void OneRing_EqualsTheLibrary()
    {
        var random = new RandomSource(1);
        foreach (var polygon in Enumerable.Range(3, 60).Select(vertices => Shapes.Blob(random, 400_000, 4_400_000, 500, vertices)))
        {
            var wkb = new WKBWriter().Write(polygon);
            Assert.Equal(wkb, Wkb.Write(polygon));
            Assert.True(Wkb.Read(wkb).EqualsExact(polygon));
        }
    }

    [Fact]
    public void OpenRing_IsRefusedUnlessReadLeniently()
    {
        var wkb = Wkb.Write(Shapes.Box(0, 0, 2, 2));
        BitConverter.TryWriteBytes(wkb.AsSpan(^16), 1.0);
        Assert.Throws<ParseException>(() => Wkb.Read(wkb));
        Assert.Equal(4, Wkb.ReadLeniently(wkb).Area);
    }
}
