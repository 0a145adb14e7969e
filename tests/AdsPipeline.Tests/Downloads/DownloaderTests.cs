using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using AdsPipeline.Engine.Downloads;
using Microsoft.Extensions.Time.Testing;

namespace AdsPipeline.Tests.Downloads;

public sealed class DownloaderTests : IDisposable
{
    private const string LastYear = "Last-Modified: Mon, 01 Apr 2024 00:00:00 GMT";

    private static readonly byte[] First = Zip(seed: 1);
    private static readonly byte[] Second = Zip(seed: 2);

    private readonly DirectoryInfo cache = Directory.CreateTempSubdirectory("ads");
    private readonly LoopbackServer server = new();
    private readonly RecordingLogger log = new();
    private DownloadLimits limits = new() { FirstPause = TimeSpan.Zero };
    private TimeProvider clock = TimeProvider.System;

    public DownloaderTests() => server.Files["/r209_dmg.zip"] = First;

    private Uri Url => server.Url("/r209_dmg.zip");

    private Downloader Downloader => new(cache.FullName, log, clock) { Limits = limits };

    public void Dispose()
    {
        server.Dispose();
        cache.Delete(recursive: true);
    }

    [Fact]
    public async Task GetAsync_Twice_AsksConditionallyAndKeepsTheName()
    {
        Assert.Null(Downloader.Cached(Url));
        var download = await Get();
        AssertIs(First, download);
        Assert.Equal(("r209_dmg.zip", false), (Path.GetFileName(download.Path), download.FromCache));
        Assert.Equal(download with { FromCache = true }, await Get());
        Assert.Equal(download with { FromCache = true }, Downloader.Cached(Url));
        Assert.NotNull(server.Requests[1]["If-None-Match"]);
        Assert.StartsWith("AdsPipeline/", server.Requests[0]["User-Agent"]);
    }

    [Theory]
    [InlineData("Date: Tue, 02 Apr 2024 00:00:00 GMT", "Mon, 01 Apr 2024 00:00:00 GMT")]
    [InlineData("Date: Mon, 01 Apr 2024 00:00:00 GMT", "")]
    public async Task GetAsync_OnlyLastModified_IsTrustedOnceItIsPast(string date, string expectedCondition)
    {
        server.Next(_ => new(200, First, LastYear, date));
        await Get();
        await Get();
        Assert.Equal(expectedCondition, server.Requests[1]["If-Modified-Since"] ?? "");
    }

    [Fact]
    public async Task GetAsync_Republished_KeepsBothEditions()
    {
        var first = await Get();
        server.Files["/r209_dmg.zip"] = Second;
        AssertIs(Second, await Get());
        AssertIs(First, await Get(sha256: first.Sha256.ToUpperInvariant()));
        Assert.Equal(2, server.Requests.Count);
    }

    [Fact]
    public async Task GetAsync_CutMoreOftenThanItRetries_ResumesByRange()
    {
        server.Next(request => Reply.File(request, First) with { CutAfter = 10_000 }, times: 8);
        AssertIs(First, await Get());
        Assert.Equal(9, server.Requests.Count);
        Assert.All(server.Requests.Skip(1), request => Assert.NotNull(request["Range"]));
    }

    [Fact]
    public async Task GetAsync_AfterAFailedRun_ResumesItsBytes()
    {
        server.Next(request => Reply.File(request, First) with { CutAfter = 50_000 });
        server.Next(_ => new(503), times: 5);
        await Assert.ThrowsAsync<TryLaterException>(() => Get());
        AssertIs(First, await Get());
        Assert.Equal("bytes=45904-", server.Requests[^1]["Range"]);
    }

    [Theory]
    [InlineData("honours If-Range")]
    [InlineData("ignores If-Range")]
    [InlineData("keeps its ETag")]
    [InlineData("refuses the range")]
    public async Task GetAsync_RepublishedBetweenParts_NeverSplices(string behaviour)
    {
        server.Files["/r209_dmg.zip"] = Second;
        server.Next(request => Reply.File(request, First, "\"old\"") with { CutAfter = 50_000 });
        server.Next(request => behaviour switch
        {
            "honours If-Range" => Reply.File(request, Second),
            "ignores If-Range" => Reply.Range(request, [.. First[..50_000], .. Second[50_000..]], "ETag: \"new\""),
            "keeps its ETag" => Reply.File(request, Second, "\"old\""),
            _ => new(416),
        });
        AssertIs(Second, await Get());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task GetAsync_CutWithoutValidators_StartsOver(bool declaresLength)
    {
        server.Next(_ => new(200, First) { CutAfter = 50_000, DeclaresLength = declaresLength });
        AssertIs(First, await Get());
        Assert.Null(server.Requests[1]["Range"]);
    }

    [Theory]
    [InlineData("Retry-After: 120")]
    [InlineData("Retry-After: Mon, 01 Apr 2024 00:02:00 GMT")]
    public async Task GetAsync_TooManyRequests_WaitsAsAsked(string header)
    {
        var fake = new FakeTimeProvider();
        (clock, limits) = (fake, limits with { Stall = TimeSpan.FromDays(10) });
        var times = new List<DateTimeOffset>();
        server.Next(
            request =>
            {
                times.Add(fake.GetUtcNow());
                return times.Count == 1 ? new(429, null, header, "Date: Mon, 01 Apr 2024 00:00:00 GMT") : Reply.File(request, First);
            },
            times: 2);
        var download = Get();
        while (await Task.WhenAny(download, Task.Delay(5)) != download)
        {
            fake.Advance(TimeSpan.FromSeconds(log.Text.Length > 0 ? 10 : 0));
        }

        AssertIs(First, await download);
        Assert.Contains("trying again in 120 s", log.Text);
        Assert.True(times[1] - times[0] >= TimeSpan.FromSeconds(120));
    }

    [Fact]
    public async Task GetAsync_AskedToWaitADay_GivesUpAtOnce()
    {
        server.Next(_ => new(429, null, "Retry-After: 86400"));
        Assert.Contains("86400 s", (await Assert.ThrowsAsync<TryLaterException>(() => Get())).Message);
        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task GetAsync_ServerErrors_AreRetriedThenLeftForLater()
    {
        server.Next(_ => new(500), times: 4);
        AssertIs(First, await Get());
        server.Next(_ => new(503), times: 5);
        Assert.Matches("503.*--offline", (await Assert.ThrowsAsync<TryLaterException>(() => Get())).Message);
        AssertIs(First, await Get(offline: true));
    }

    [Fact]
    public async Task GetAsync_StallsBeforeAndWithinTheBody_AreRetried()
    {
        var fake = new FakeTimeProvider();
        clock = fake;
        server.Next(_ =>
        {
            fake.Advance(limits.Stall);
            return null;
        });
        server.Next(request => Reply.File(request, First) with { CutAfter = 50_000, Stalls = true });
        var download = Get();
        while (await Task.WhenAny(download, Task.Delay(20)) != download)
        {
            var isStalled = server.Requests.Count == 2 && CacheEntry.For(cache.FullName, Url).Partial.Length == 50_000;
            fake.Advance(isStalled && !log.Text.Contains("resuming") ? limits.Stall : TimeSpan.Zero);
        }

        AssertIs(First, await download);
        Assert.Matches("(?s)sent nothing for 30 s; trying again.*sent nothing for 30 s; resuming", log.Text);
    }

    [Fact]
    public async Task GetAsync_Cancelled_StopsWithoutRetrying()
    {
        using var cancellation = new CancellationTokenSource();
        server.Next(_ =>
        {
            cancellation.Cancel();
            return null;
        });
        var download = Downloader.GetAsync(new(Url, null, Required: true, Offline: false), cancellation.Token);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => download);
        Assert.Single(server.Requests);
    }

    [Theory]
    [InlineData("\n<!DOCTYPE html><p>Down for maintenance", "web page")]
    [InlineData("PK\u0003\u0004 and no more", "not a whole zip")]
    [InlineData("", "is empty")]
    public async Task GetAsync_NotAZip_IsRefusedAndTheGoodCopyStays(string body, string expected)
    {
        await Get();
        server.Next(_ => new(200, Encoding.UTF8.GetBytes(body), "Content-Type: application/zip"));
        Assert.Contains(expected, await Refusal());
        AssertIs(First, Downloader.Cached(Url));
    }

    [Fact]
    public async Task GetAsync_WrongChecksum_IsRefusedWithBoth()
    {
        Assert.Matches($"{Checksum(First)}.*{Checksum(Second)}", await Refusal(sha256: Checksum(Second)));
        Assert.Null(Downloader.Cached(Url));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task GetAsync_OverTheSizeLimit_IsRefusedAndNothingKept(bool declaresLength)
    {
        limits = limits with { MaxBytes = 60_000 };
        server.Next(_ => new(200, First) { DeclaresLength = declaresLength });
        Assert.Contains("download limit", await Refusal());
        Assert.Empty(cache.GetFiles("*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task GetAsync_NotFound_FailsOnlyIfRequired()
    {
        Assert.Null(await Get(server.Url("/2031.zip"), required: false));
        Assert.Contains("404", await Refusal(server.Url("/2031.zip")));
        await Get();
        server.Files.Clear();
        AssertIs(First, await Get(required: false));
        Assert.Contains("no longer published", log.Text);
    }

    [Fact]
    public async Task GetAsync_OfflineWithoutACopy_SendsNothing()
    {
        Assert.Null(await Get(required: false, offline: true));
        Assert.Contains("--offline", (await Assert.ThrowsAsync<InputException>(() => Get(offline: true))).Message);
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task GetAsync_CachedFileDamaged_DownloadsAgain()
    {
        var path = (await Get()).Path;
        File.WriteAllBytes(path, Second);
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
        AssertIs(First, await Get());
    }

    [Fact]
    public async Task GetAsync_Redirects_SendCredentialsOnlyToTheirOwnServer()
    {
        using var mirror = new LoopbackServer { Files = { ["/a.zip"] = First } };
        server.Next(_ => new(503));
        server.Next(_ => new(301, null, "Location: /moved"));
        server.Next(_ => new(307, null, $"Location: {mirror.Url("/a.zip?signature=secret3")}"));
        var url = new Uri($"http://user:secret%401@{server.Authority}/get?token=secret2");
        var download = await Get(url);

        AssertIs(First, download);
        Assert.Equal("a.zip", Path.GetFileName(download.Path));
        Assert.All(server.Requests, request => Assert.Equal("Basic dXNlcjpzZWNyZXRAMQ==", request["Authorization"]));
        Assert.Equal("/get?token=secret2", server.Requests[0].Target);
        Assert.Equal((null, null), (mirror.Requests[0]["Authorization"], mirror.Requests[0]["Referer"]));
        server.Next(_ => new(403));
        var files = cache.GetFiles("*", SearchOption.AllDirectories).Select(file => file.FullName + File.ReadAllText(file.FullName));
        Assert.All([await Refusal(url), log.Text, .. files], text => Assert.DoesNotContain("secret", text));
    }

    [Theory]
    [InlineData("/r209_dmg.zip", "redirects more than 10 times")]
    [InlineData("file:///no-such-folder/a.zip", "not followed")]
    public async Task GetAsync_BadRedirect_IsRefused(string location, string expected)
    {
        server.Next(_ => new(302, null, $"Location: {location}"), times: 11);
        Assert.Contains(expected, await Refusal());
    }

    [Theory]
    [InlineData("Content-Disposition: attachment; filename=\"../../up.zip\"", "up.zip")]
    [InlineData("Content-Type: application/octet-stream", "get.php.zip")]
    public async Task GetAsync_AddressWithoutAName_NamesTheFileInsideTheCache(string header, string expected)
    {
        server.Next(_ => new(200, First, header));
        var path = (await Get(server.Url("/get.php?id=7"))).Path;
        Assert.Equal(expected, Path.GetFileName(path));
        Assert.Equal(cache.FullName, new FileInfo(path).Directory.Parent.Parent.FullName);
    }

    private static string Checksum(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    private static void AssertIs(byte[] expected, Download download)
    {
        Assert.Equal((Checksum(expected), expected.Length), (download.Sha256, download.Bytes));
        Assert.Equal(expected, File.ReadAllBytes(download.Path));
    }

    private static byte[] Zip(int seed)
    {
        var (content, file) = (new byte[100_000], new MemoryStream());
        new Random(seed).NextBytes(content);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("a.shp", CompressionLevel.NoCompression).Open())
        {
            entry.Write(content);
        }

        return file.ToArray();
    }

    private Task<Download> Get(Uri url = null, string sha256 = null, bool required = true, bool offline = false) =>
        Downloader.GetAsync(new DownloadRequest(url ?? Url, sha256, required, offline), CancellationToken.None);

    private async Task<string> Refusal(Uri url = null, string sha256 = null) =>
        (await Assert.ThrowsAsync<InputException>(() => Get(url, sha256))).Message;
}
