using System.Text;
using AdsPipeline.Engine.Downloads;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Downloads;

/// <summary>Replies whose status or headers do not say what they hold.</summary>
public sealed class ReplyTests : IDisposable
{
    private static readonly byte[] Survey = Bytes(
        $$$"""{"type":"FeatureCollection","features":[],"note":"{{{string.Join(' ', Enumerable.Range(0, 20_000))}}}"}""");

    private readonly TempFolder cache = new();
    private readonly LoopbackServer server = new() { Files = { ["/a.geojson"] = Survey } };
    private readonly RecordingLogger log = new();

    public void Dispose()
    {
        server.Dispose();
        cache.Dispose();
    }

    [Theory]
    [InlineData(202, """{"message":"Being made.","status":"Pending"}""", 6)]
    [InlineData(202, "", 6)]
    [InlineData(200, """{"status":"ExportingData","progressInPercent":40}""", 6)]
    [InlineData(200, """{"error":{"code":500,"message":"Error performing query operation","details":[]}}""", 4)]
    public async Task Get_NotYetData_IsWaitedForThenLeftForLater(int status, string body, int retries)
    {
        server.Next(_ => new(status, Bytes(body)), retries);
        AssertIsSurvey(await Get());
        server.Next(_ => new(status, Bytes(body)), retries + 1);
        await Assert.ThrowsAsync<TryLaterException>(() => Get());
        AssertIsSurvey(await Get(offline: true));
    }

    [Theory]
    [InlineData("""{"error":{"code":499,"message":"Token Required"}}""", "499 Token Required")]
    [InlineData("""{"error":{"code":400,"message":"","details":["Bad field"]}}""", "400 Bad field")]
    [InlineData("<ServiceExceptionReport><ServiceException>No such type</ServiceException></ServiceExceptionReport>", "No such type")]
    [InlineData("""{"type":"FeatureCollection","exceededTransferLimit":true,"features":[]}""", "only some of the features")]
    [InlineData("""{"type":"FeatureCollection","features":[],"properties":{"exceededTransferLimit" : true}}""", "only some of the features")]
    [InlineData("""{"type":"FeatureCollection","features":[],"numberMatched":9,"numberReturned":2}""", "only some of the features")]
    [InlineData("""{"type":"FeatureCollection","features":[{"type":"Fea""", "not whole JSON")]
    public async Task Get_ErrorOrPartWithStatus200_IsRefusedAndTheGoodCopyStays(string body, string expected)
    {
        await Get();
        server.Next(_ => new(200, Bytes(body)));
        Assert.Contains(expected, (await Assert.ThrowsAsync<InputException>(() => Get())).Message);
        AssertIsSurvey(await Get(offline: true));
    }

    [Theory]
    [InlineData("""{"type":"FeatureCollection","exceededTransferLimit":false,"features":[],"numberMatched":0,"numberReturned":0}""", "get.geojson")]
    [InlineData("<?xml version='1.0'?>\n<kml xmlns='http://www.opengis.net/kml/2.2'></kml>", "get.kml")]
    public async Task Get_DataThatResemblesSuchAReply_IsKept(string body, string expectedName)
    {
        server.Files["/get"] = Bytes(body);
        Assert.Equal(expectedName, Path.GetFileName((await Get("/get")).Path));
    }

    [Theory]
    [InlineData("")]
    [InlineData("<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>")]
    public async Task Get_Forbidden_IsNotPublishedYetUnlessRequired(string body)
    {
        server.Otherwise = _ => new(403, Bytes(body));
        Assert.Null(await Get("/2031.zip", required: false));
        Assert.Contains("403", (await Assert.ThrowsAsync<InputException>(() => Get("/2001.zip"))).Message);
    }

    [Theory]
    [InlineData("<Error><Code>SignatureDoesNotMatch</Code></Error>")]
    [InlineData("<Error><Code>AccessDenied</Code><Message>Request has expired</Message></Error>")]
    public async Task Get_ForbiddenForBadCredentials_IsNeverTakenForUnpublished(string body)
    {
        server.Otherwise = _ => new(403, Bytes(body));
        Assert.Contains("credentials", (await Assert.ThrowsAsync<InputException>(() => Get("/2031.zip", required: false))).Message);
    }

    [Theory]
    [InlineData("gzip", "gzip")]
    [InlineData("gzip", "x-gzip")]
    [InlineData("gzip", "identity")]
    [InlineData("deflate", "deflate")]
    [InlineData("br", "br")]
    [InlineData("", "gzip")]
    public async Task Get_CompressedUnaskedAndCut_IsResumedAndDecoded(string coding, string header)
    {
        var coded = coding == "" ? Survey : Coded.As(coding, Survey);
        Reply Answer(Request request)
        {
            var reply = Reply.File(request, coded);
            return reply with { Headers = [.. reply.Headers, $"Content-Encoding: {header}"] };
        }

        server.Next(request => Answer(request) with { CutAfter = 10_000 });
        server.Next(Answer);
        AssertIsSurvey(await Get());
        Assert.NotNull(server.Requests[1]["Range"]);
    }

    [Fact]
    public async Task Get_GzipCutWithoutALength_IsDownloadedAgain()
    {
        server.Files["/a.csv"] = Survey;
        server.Next(_ => new(200, Coded.Gzip(Survey), "Content-Encoding: gzip") { CutAfter = 10_000, DeclaresLength = false });
        AssertIsSurvey(await Get("/a.csv"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Get_GzipFileLabelledAsCoded_StaysThePublishersFile(int layers)
    {
        var file = Coded.Gzip(Survey);
        server.Next(_ => new(200, layers == 1 ? file : Coded.Gzip(file), "Content-Encoding: gzip"));
        Assert.Equal(file, File.ReadAllBytes((await Get("/a.geojson.gz")).Path));
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static void AssertIsSurvey(Download download) => Assert.Equal(Survey, File.ReadAllBytes(download.Path));

    private Task<Download> Get(string path = "/a.geojson", bool required = true, bool offline = false) =>
        new Downloader(cache.Root, log, TimeProvider.System) { Limits = new() { FirstPause = TimeSpan.Zero } }
            .GetAsync(new DownloadRequest(server.Url(path), null, required, offline), CancellationToken.None);
}
