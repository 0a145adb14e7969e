using System.Text;
using System.Web;
using AdsPipeline.Engine.FeatureServices;
using AdsPipeline.Tests.Downloads;

namespace AdsPipeline.Tests.FeatureServices;

/// <summary>A scripted WFS, for what other servers do and MapServer does not. <see cref="ServiceRunTests"/> has the real one.</summary>
public sealed class WfsLayerTests : IDisposable
{
    private const string Square = "400000 4400000 400100 4400000 400100 4400100 400000 4400100 400000 4400000";
    private const int Cap = 4;

    private readonly LoopbackServer server = new();
    private readonly ServiceCache cache = new();
    private List<int> rows = [.. Enumerable.Range(1, 10)];
    private string key = "OBJECTID";
    private string geometry = Polygon($"<gml:LinearRing><gml:posList>{Square}</gml:posList></gml:LinearRing>");
    private Func<int> count;
    private bool needsSort;
    private bool ignoresStart;
    private bool hasNoFixedOrder;
    private Func<int, string, string> alter = (_, reply) => reply;
    private int pages;

    public WfsLayerTests()
    {
        count = () => rows.Count;
        server.Otherwise = Answer;
    }

    private Uri Url => server.Url("/geo/pub/DAMAGE/ows");

    public void Dispose()
    {
        server.Dispose();
        cache.Dispose();
    }

    [Theory]
    [InlineData("https://a.example/geo/pub/WHSE.PEST_POLY/ows", "Wfs")]
    [InlineData("https://a.example/cgi-bin/mapserv?map=a.map", "Wfs")]
    [InlineData("https://a.example/mapserver?map=a.map", "Wfs")]
    [InlineData("https://a.example/x?SERVICE=wfs&REQUEST=GetFeature&TYPENAME=a", "Wfs")]
    [InlineData("https://a.example/arcgis/services/a/MapServer/WFSServer", "Wfs")]
    [InlineData("https://a.example/arcx/rest/services/EDW/a/MapServer", "ArcGis")]
    [InlineData("https://a.example/rest/services/a/featureserver/12/query?where=1=1", "ArcGis")]
    [InlineData("https://a.example/rest/services/a/MapServer/export?f=image", "")]
    [InlineData("https://a.example/geo/ows?service=WCS&request=GetCoverage", "")]
    [InlineData("https://a.example/wfs/survey.zip", "")]
    public void Kind_Address_IsToldByItsForm(string url, string expected) =>
        Assert.Equal(expected, $"{new ServiceAddress(new Uri(url)).Kind}");

    [Theory]
    [InlineData("OBJECTID")]
    [InlineData("PEST_NUMBER")]
    public async Task Get_TableThatPagesOnlyWhenSorted_IsSortedAndItsMadeUpIdsIgnored(string field)
    {
        key = field;
        needsSort = true;
        var copy = await cache.GetAsync(Url);
        Assert.Equal(rows.Select(row => (long)row), ServiceCache.Values(copy, key));
        Assert.Equal(copy with { FromCache = true }, await cache.GetAsync(Url));
    }

    [Fact]
    public async Task Get_OrderThatDependsOnThePage_IsNotUsed()
    {
        key = "PEST_NUMBER";
        hasNoFixedOrder = true;
        Assert.Contains("add sortBy=FIELD", await cache.PostponementAsync(Url));
        Assert.Equal(10, ServiceCache.Values(await cache.GetAsync(new Uri($"{Url}?sortBy={key}")), key).Distinct().Count());
    }

    [Fact]
    public async Task Get_ServerThatCannotPage_IsReadOnlyIfOneReplyHoldsAll()
    {
        ignoresStart = true;
        Assert.Contains("cannot be paged, and counts 10 features but gave only 4", await cache.RefusalAsync(Url));
        count = () => Math.Min(Cap, rows.Count);
        Assert.Contains("nothing shows that its 4 features are all", await cache.RefusalAsync(Url));
        rows = [1, 2, 3];
        Assert.Equal([1, 2, 3], ServiceCache.Values(await cache.GetAsync(Url), key));
    }

    [Fact]
    public async Task Get_FewerFeaturesThanItCounts_IsRefused()
    {
        count = () => 11;
        Assert.Contains("counts 11 features but gave only 10", await cache.RefusalAsync(Url));
    }

    [Fact]
    public async Task Get_EditedBetweenPagesWithTheSameCount_IsReadAgain()
    {
        alter = (page, reply) =>
        {
            rows = page == 2 ? [.. Enumerable.Range(101, 10)] : rows;
            return reply;
        };
        Assert.Equal(Enumerable.Range(101, 10).Select(row => (long)row), ServiceCache.Values(await cache.GetAsync(Url), key));
        Assert.Contains("changed while it was being read", cache.Log.Text);
    }

    [Fact]
    public async Task Get_RepliesThatBreakOff_AreAskedForAgain()
    {
        alter = (page, reply) => page switch
        {
            2 => reply[..^40],
            4 => reply.Replace("</wfs:FeatureCollection>", "<wfs:truncatedResponse/></wfs:FeatureCollection>"),
            6 => Exception("Connection lost"),
            _ => reply,
        };
        Assert.Equal(10, ServiceCache.Values(await cache.GetAsync(Url), key).Count);
        Assert.Equal(3, cache.Log.Text.Split("trying again").Length - 1);
    }

    [Theory]
    [InlineData("<gml:LinearRing><gml:posList srsDimension='3'>0 0 9 100 0 9 100 100 9 0 100 9 0 0 9</gml:posList></gml:LinearRing>", 1e4)]
    [InlineData("<gml:LinearRing><gml:pos>0 0</gml:pos><gml:pos>100 0</gml:pos><gml:pos>100 100</gml:pos></gml:LinearRing>", 5e3)]
    [InlineData("<gml:LinearRing><gml:coordinates>0,0,5 100,0,5 100,100,5 0,0,5</gml:coordinates></gml:LinearRing>", 5e3)]
    [InlineData("<gml:Circle><gml:posList>0 0 100 100 200 0</gml:posList></gml:Circle>", Math.PI * 1e4)]
    [InlineData("<gml:ArcString><gml:posList>0 0 100 100 200 0 100 -100 0 0</gml:posList></gml:ArcString>", Math.PI * 1e4)]
    [InlineData(
        "<gml:Arc><gml:posList>0 0 100 -100 200 0</gml:posList></gml:Arc>"
        + "<gml:LineStringSegment><gml:posList>200 0 200 50 0 50 0 0</gml:posList></gml:LineStringSegment>",
        (Math.PI * 5e3) + 1e4)]
    public async Task Get_RingsInEveryFormOfGml_KeepTheirArea(string ring, double expected)
    {
        rows = [1];
        geometry = Polygon(ring.Contains("LinearRing") ? ring : Curved(ring));
        Assert.Equal(expected, Assert.Single(ServiceCache.Features(await cache.GetAsync(Url))).Shape.Area, 1e-5 * expected);
    }

    [Fact]
    public async Task Get_GeometryOrLayerThatIsNotKnown_IsRefusedByName()
    {
        geometry = Polygon(Curved("<gml:Bezier><gml:posList>0 0 1 1 2 0</gml:posList></gml:Bezier>"));
        Assert.Contains("gml:Bezier", await cache.RefusalAsync(Url));
        Assert.Contains("Did you mean 'pub:DAMAGE'?", await cache.RefusalAsync(new Uri($"{Url}?typeName=pub:DAMAGES")));
    }

    private static string Curved(string segments) =>
        $"<gml:Ring><gml:curveMember><gml:Curve><gml:segments>{segments}</gml:segments></gml:Curve></gml:curveMember></gml:Ring>";

    private static string Polygon(string ring) => $"<gml:Polygon><gml:exterior>{ring}</gml:exterior></gml:Polygon>";

    private static string Exception(string text) =>
        $"<ExceptionReport><Exception><ExceptionText>{text}</ExceptionText></Exception></ExceptionReport>";

    private static string Collection(int matched, List<string> members) =>
        "<wfs:FeatureCollection xmlns:wfs='http://www.opengis.net/wfs/2.0' xmlns:gml='http://www.opengis.net/gml/3.2' "
        + $"numberMatched='{matched}' numberReturned='{members.Count}'>{string.Concat(members)}</wfs:FeatureCollection>";

    private Reply Answer(Request request)
    {
        var query = HttpUtility.ParseQueryString(request.Target.Split('?')[1]);
        if (needsSort && query["startIndex"] is not null && query["sortBy"] is null)
        {
            return new(400, Encoding.UTF8.GetBytes(Exception("Cannot do natural order without a primary key")));
        }

        var start = ignoresStart ? 0 : int.Parse(query["startIndex"] ?? "0", provider: null);
        var size = Math.Min(Cap, int.Parse(query["count"] ?? $"{Cap}", provider: null));
        var ordered = hasNoFixedOrder && query["sortBy"] is null ? rows.OrderBy(row => row * (start + 1) % 11) : rows.Order();
        var members = ordered.Skip(start).Take(size)
            .Select(row => $"<wfs:member><DAMAGE gml:id='fid-{Guid.NewGuid()}'><{key}>{row}</{key}><SHAPE>{geometry}</SHAPE></DAMAGE></wfs:member>");
        var reply = query["request"] switch
        {
            "GetCapabilities" => $"""
                <WFS_Capabilities version='2.0.0'>
                  <Constraint name='CountDefault'><DefaultValue>{Cap}</DefaultValue></Constraint>
                  <FeatureType><Name>pub:DAMAGE</Name><DefaultCRS>urn:ogc:def:crs:EPSG::26913</DefaultCRS></FeatureType>
                </WFS_Capabilities>
                """,
            "DescribeFeatureType" =>
                $"<schema><sequence><element name='{key}' type='xsd:decimal'/><element name='SHAPE' type='gml:GeometryPropertyType'/></sequence></schema>",
            _ when query["resultType"] == "hits" => Collection(count(), []),
            _ => alter(++pages, Collection(count(), [.. members])),
        };
        return new(200, Encoding.UTF8.GetBytes(reply));
    }
}
