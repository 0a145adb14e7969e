using System.Text;
using AdsPipeline.Engine.Downloads;
using AdsPipeline.Tests.Downloads;
using CsCheck;
using static AdsPipeline.Tests.FeatureServices.ArcGisServer;

namespace AdsPipeline.Tests.FeatureServices;

public sealed class ArcGisLayerTests : IDisposable
{
    private readonly ArcGisServer server = new() { Features = Hectares(10) };
    private readonly ServiceCache cache = new();

    public void Dispose()
    {
        server.Dispose();
        cache.Dispose();
    }

    [Fact]
    public async Task Get_EveryWayOfPaging_GivesTheSameCopy()
    {
        Action<ArcGisServer>[] quirks =
        [
            _ => { },
            other => other.MaxRecordCount = 5,
            other => other.MaxRecordCount = 2000,
            other => other.HiddenCap = 3,
            other => other.SupportsPagination = false,
            other => other.IgnoresOffset = true,
            other => other.LastEditDate = 1,
            other => other.Filter = reply => reply with { Body = Coded.Gzip(reply.Body), Headers = ["Content-Encoding: gzip"] },
        ];
        var checksums = new HashSet<string>();
        foreach (var quirk in quirks)
        {
            using var other = new ArcGisServer { Features = server.Features };
            quirk(other);
            var copy = await cache.GetAsync(other.Url());
            AssertIsTheLayer(copy);
            checksums.Add(copy.Sha256);
        }

        Assert.Single(checksums);
    }

    [Theory]
    [InlineData("", 10)]
    [InlineData("/0/", 10)]
    [InlineData("/0/query?where=1%3D1&outFields=*&f=geojson", 10)]
    [InlineData("/0/query?where=&outFields=OBJECTID&resultRecordCount=2&resultOffset=4&returnGeometry=false&f=html", 10)]
    [InlineData("/0?where=SURVEY_YEAR+%3D+2020", 6)]
    public async Task Get_AnyFormOfTheAddress_ReadsAllThatItsFilterPicks(string rest, int expected)
    {
        server.Features = [.. Hectares(4), .. Hectares(6, year: 2020, firstId: 5)];
        server.SupportsPagination = expected == 10;
        Assert.Equal(expected, ServiceCache.Features(await cache.GetAsync(server.Url(rest))).Sum(feature => feature.Shape.Area) / 1e4, 6);
    }

    [Fact]
    public async Task Get_FaultsOfEveryPassingKind_AreRetriedPageByPage()
    {
        server.LastEditDate = 1;
        server.Features = Hectares(18);
        server.BeforePage = (page, _) => page switch
        {
            2 => Error(500, "Error performing query operation"),
            4 => Error(400, "Unable to complete operation."),
            5 => new(200, "{\"features\":[{\"attri"u8.ToArray()),
            7 => new(200, "<html>Back soon</html>"u8.ToArray()),
            9 => new(429, null, "Retry-After: 0"),
            10 => new(200, "{}"u8.ToArray()),
            _ => null,
        };
        AssertIsTheLayer(await cache.GetAsync(server.Url()));
        Assert.Equal(6, cache.Log.Text.Split("trying again").Length - 1);
        Assert.Single(server.Requests, request => request.Target.Contains("resultOffset=0"));
    }

    [Fact]
    public async Task Get_ServerFailsOnLargePages_AsksForSmallerOnes()
    {
        server.MaxRecordCount = 2000;
        server.BeforePage = (_, request) => request.Target.Contains("resultRecordCount=2000") ? new Reply(504) : null;
        AssertIsTheLayer(await cache.GetAsync(server.Url()));
    }

    [Fact]
    public async Task Get_FewerFeaturesThanItCounts_IsRefusedAndTheGoodCopyStays()
    {
        var good = await cache.GetAsync(server.Url());
        server.Phantoms = 2;
        Assert.Contains("10 ids for its 12 features", await cache.RefusalAsync(server.Url()));
        Assert.Contains("counts 12 features but gave only 10", cache.Log.Text);
        Assert.Equal(good.Sha256, cache.Cached(server.Url()).Sha256);
    }

    [Fact]
    public void Get_LayerEditedAtAnyMoment_IsWhollyOldOrWhollyNew()
    {
        var cases = Gen.Select(Gen.Int[1, 7], Gen.Int[0, 3], Gen.Bool, Gen.Bool, Gen.Bool);
        cases.Sample(
            (moment, edit, marksEdits, pages, wasReadBefore) =>
            {
                using var fresh = new ServiceCache();
                using var edited = new ArcGisServer { Features = Hectares(10, year: 2019), SupportsPagination = pages };
                edited.LastEditDate = marksEdits ? 1 : null;
                if (wasReadBefore)
                {
                    fresh.GetAsync(edited.Url()).GetAwaiter().GetResult();
                    edited.LastEditDate++;
                }

                List<ArcGisFeature> before = Hectares(10), after = edit switch
                {
                    0 => Hectares(10, year: 2022),
                    1 => Hectares(10, firstId: 2),
                    2 => Hectares(10, year: 2022, firstId: 100),
                    _ => Hectares(7, year: 2022),
                };
                edited.Features = before;
                var editPage = edited.Pages + moment;
                edited.BeforePage = (page, _) =>
                {
                    if (page == editPage)
                    {
                        edited.Features = after;
                        edited.LastEditDate++;
                    }

                    return null;
                };

                var copy = ServiceCache.Features(fresh.GetAsync(edited.Url()).GetAwaiter().GetResult(), "OBJECTID", "SURVEY_YEAR")
                    .Select(feature => ((long)feature.Values[0], (int)(long)feature.Values[1]));
                return new[] { before, after }.Any(state => state.Select(feature => (feature.Id, feature.Year)).SequenceEqual(copy));
            },
            seed: "0000000000a1", iter: 25, threads: 1);
    }

    [Fact]
    public async Task Get_LayerThatNeverRests_IsLeftForLater()
    {
        server.BeforePage = (page, _) =>
        {
            server.Features = Hectares(10, year: 1900 + page);
            return null;
        };
        Assert.Contains("changed while it was being read", await cache.PostponementAsync(server.Url()));
        Assert.Null(cache.Cached(server.Url()));
    }

    [Theory]
    [InlineData(true, false, 1)]
    [InlineData(true, true, 3)]
    [InlineData(false, false, 4)]
    [InlineData(false, true, 8)]
    public async Task Get_AfterAFailedRun_KeepsItsPagesUnlessTheLayerChanged(bool marksEdits, bool changes, int expectedPages)
    {
        server.LastEditDate = marksEdits ? 1 : null;
        server.BeforePage = (page, _) => page > 2 ? new Reply(503) : null;
        Assert.Contains("503", await cache.PostponementAsync(server.Url()));
        // As a kill in the middle of a page leaves it.
        File.AppendAllText(Assert.Single(Directory.GetFiles(cache.Root, "0", SearchOption.AllDirectories)), ",\n{\"type\":\"Fea");

        server.BeforePage = (_, _) => null;
        if (changes)
        {
            server.Features = Hectares(10, year: 2022);
            server.LastEditDate++;
        }

        var before = server.Pages;
        var copy = await cache.GetAsync(server.Url());
        Assert.Equal(Enumerable.Repeat(changes ? 2022L : 2021, 10), ServiceCache.Values(copy, "SURVEY_YEAR"));
        Assert.Equal(expectedPages, server.Pages - before);
        Assert.Empty(Directory.GetDirectories(cache.Root, "pages", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 3)]
    public async Task Get_UnchangedLayer_IsReadOnceOrNotAtAll(bool marksEdits, int expectedPages)
    {
        server.LastEditDate = marksEdits ? 1 : null;
        var first = await cache.GetAsync(server.Url());
        var before = server.Pages;
        Assert.Equal(first with { FromCache = true }, await cache.GetAsync(server.Url()));
        Assert.Equal(expectedPages, server.Pages - before);
    }

    [Fact]
    public async Task Get_EmptyOrAbsentLayer_IsNotPublishedYetAndNeverReplacesACopy()
    {
        var first = await cache.GetAsync(server.Url());
        server.Features = [];
        Assert.Equal(first.Sha256, (await cache.GetAsync(server.Url())).Sha256);
        Assert.Contains("now has no features", cache.Log.Text);
        Assert.Null(await cache.GetAsync(server.Url("/0?where=SURVEY_YEAR=2031"), required: false));
        Assert.Null(await cache.GetAsync(server.Url("/7"), required: false));
        Assert.Contains("Invalid URL", await cache.RefusalAsync(server.Url("/7")));
    }

    [Fact]
    public async Task Get_LastingErrors_AreRefusedInTheServersWordsWithoutTheToken()
    {
        Assert.Contains("400 Unable to complete operation", await cache.RefusalAsync(server.Url("/0?where=nonsense")));
        server.BeforePage = (_, _) => Error(498, "Invalid token secret123.");
        var refusal = await cache.RefusalAsync(server.Url("/0?token=secret123"));
        Assert.Matches(@"498 Invalid token \*\*\*.*credentials", refusal);
        Assert.All(server.Requests.TakeLast(3), request => Assert.Contains("token=secret123", request.Target));
        var files = Directory.GetFiles(cache.Root, "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.All([refusal, cache.Log.Text, .. files], text => Assert.DoesNotContain("secret", text));
    }

    [Fact]
    public async Task Get_WholeServiceOfSeveralLayers_AsksWhich()
    {
        server.Points = [new(1, 2021, new { x = 400_000, y = 4_400_000 })];
        Assert.Contains("Areas (/0), Points (/1)", await cache.RefusalAsync(server.Url("")));
        Assert.Contains("no layer named 'Lines'", await cache.RefusalAsync(server.Url(""), "Lines"));
        AssertIsTheLayer(await cache.GetAsync(server.Url(""), layers: "area*"));
    }

    [Fact]
    public async Task Get_PinnedChecksum_NeedsNoServerOrIsRefused()
    {
        var first = await cache.GetAsync(server.Url());
        server.Features = Hectares(3);
        var requests = server.Requests.Count;
        Assert.Equal(first.Path, (await cache.GetAsync(server.Url(), sha256: first.Sha256)).Path);
        Assert.Equal(requests, server.Requests.Count);
        var error = await Assert.ThrowsAsync<InputException>(() => cache.GetAsync(server.Url(), sha256: new string('0', 64)));
        Assert.Contains("update sha256", error.Message);
    }

    [Theory]
    [InlineData("", true, "2021-01-01T03:00:00")]
    [InlineData("Pacific Standard Time", true, "2020-12-31T19:00:00")]
    [InlineData("AUS Eastern Standard Time", true, "2021-01-01T14:00:00")]
    [InlineData("AUS Eastern Standard Time", false, "2021-01-01T13:00:00")]
    public async Task Get_Dates_AreThoseThatWereEntered(string timeZone, bool respectsDaylightSaving, string expected)
    {
        server.DateFieldsTimeReference = timeZone == "" ? null : new { timeZone, respectsDaylightSaving };
        server.Features = [Hectares(1)[0] with { Seen = 1_609_470_000_000 }];
        Assert.Contains($"\"SEEN\":\"{expected}\"", File.ReadAllText((await cache.GetAsync(server.Url())).Path, Encoding.UTF8));
    }

    [Fact]
    public async Task Get_NoCoordinateSystem_IsNeverGuessed()
    {
        server.SpatialReference = null;
        Assert.Contains("`crs`", await cache.RefusalAsync(server.Url()));
    }

    private void AssertIsTheLayer(Download copy)
    {
        var features = ServiceCache.Features(copy, "OBJECTID");
        Assert.Equal(server.Features.Select(feature => feature.Id), features.Select(feature => (long)feature.Values[0]));
        Assert.All(features, feature => Assert.Equal(10_000, feature.Shape.Area, 4));
    }
}
