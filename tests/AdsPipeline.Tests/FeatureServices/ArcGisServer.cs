using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Web;
using AdsPipeline.Tests.Downloads;

namespace AdsPipeline.Tests.FeatureServices;

/// <param name="Geometry">In Esri's JSON.</param>
internal sealed record ArcGisFeature(long Id, int Year, object Geometry, long? Seen = null);

/// <summary>
/// A synthetic ArcGIS feature service on loopback, written from the REST documentation of the layer resource and its
/// query operation. Layer 0 holds <see cref="Features"/>, and layer 1, if it has any, <see cref="Points"/>.
/// </summary>
internal sealed partial class ArcGisServer : IDisposable
{
    public const string Root = "/arcgis/rest/services/Survey/FeatureServer";

    private readonly LoopbackServer server = new();
    private int pages;

    public ArcGisServer() => server.Otherwise = Answer;

    public List<ArcGisFeature> Features { get; set; } = [];

    public List<ArcGisFeature> Points { get; set; } = [];

    public int MaxRecordCount { get; set; } = 4;

    /// <summary>The true cap on a reply, where it is lower than the advertised one.</summary>
    public int? HiddenCap { get; set; }

    public bool SupportsPagination { get; set; } = true;

    /// <summary>Some layers claim to page, and give the first page every time.</summary>
    public bool IgnoresOffset { get; set; }

    /// <summary>Features that it counts and never gives.</summary>
    public int Phantoms { get; set; }

    /// <summary>Null for a layer that does not track edits, as map services do not.</summary>
    public long? LastEditDate { get; set; }

    public object SpatialReference { get; set; } = new { wkid = 26913, latestWkid = 26913 };

    public object DateFieldsTimeReference { get; set; }

    /// <summary>Called before each page, with its number from 1. A reply that it returns is sent in place of the page.</summary>
    public Func<int, Request, Reply> BeforePage { get; set; } = (_, _) => null;

    /// <summary>Changes each reply on its way out.</summary>
    public Func<Reply, Reply> Filter { get; set; } = reply => reply;

    public int Pages => pages;

    public IReadOnlyList<Request> Requests => server.Requests;

    public static Reply Error(int code, string message) => Json(new { error = new { code, message, details = Array.Empty<string>() } });

    /// <summary>A rectangle in metres of UTM zone 13, clockwise as an outer ring is.</summary>
    public static double[][] Ring(double x, double y, double width, double height)
    {
        var (west, south) = (400_000 + x, 4_400_000 + y);
        return [[west, south], [west, south + height], [west + width, south + height], [west + width, south], [west, south]];
    }

    /// <summary>Squares of one hectare, whose ids have gaps.</summary>
    public static List<ArcGisFeature> Hectares(int count, int year = 2021, int firstId = 1) =>
    [
        .. Enumerable.Range(firstId, count)
            .Select(i => new ArcGisFeature(3 * i, year, new { rings = new[] { Ring(200 * (i % 40), 200 * (i / 40), 100, 100) } })),
    ];

    public Uri Url(string rest = "/0") => server.Url(Root + rest);

    public void Dispose() => server.Dispose();

    private static Reply Json(object value) => new(200, Encoding.UTF8.GetBytes(JsonSerializer.Serialize(value)));

    private static bool Meets(ArcGisFeature feature, string where) => Condition().Matches(where).All(condition =>
    {
        var value = condition.Groups[1].Value == "OBJECTID" ? feature.Id : feature.Year;
        var bound = long.Parse(condition.Groups[3].Value, CultureInfo.InvariantCulture);
        return condition.Groups[2].Value switch { ">=" => value >= bound, "<=" => value <= bound, _ => value == bound };
    });

    [GeneratedRegex("(OBJECTID|SURVEY_YEAR) *(>=|<=|=) *([0-9]+)")]
    private static partial Regex Condition();

    private Reply Answer(Request request)
    {
        var target = request.Target.Split('?', 2);
        var query = HttpUtility.ParseQueryString(target.ElementAtOrDefault(1) ?? "");
        if (query["f"] != "json")
        {
            return new(200, "<html><body>Services Directory</body></html>"u8.ToArray());
        }

        var reply = target[0].Replace(Root, "", StringComparison.Ordinal) switch
        {
            "" => Json(new { layers = new[] { new { id = 0, name = "Areas" }, new { id = 1, name = "Points" } }.Take(Points.Count > 0 ? 2 : 1) }),
            "/0" => Describe("Areas"),
            "/1" => Describe("Points"),
            "/0/query" => Query(request, query, () => Features),
            "/1/query" => Query(request, query, () => Points),
            _ => Error(400, "Invalid URL"),
        };
        return Filter(reply);
    }

    private Reply Describe(string name) => Json(new
    {
        name,
        type = "Feature Layer",
        maxRecordCount = MaxRecordCount,
        advancedQueryCapabilities = new { supportsPagination = SupportsPagination },
        editingInfo = LastEditDate is null ? null : new { lastEditDate = LastEditDate },
        dateFieldsTimeReference = DateFieldsTimeReference,
        extent = new { spatialReference = SpatialReference },
        fields = new[]
        {
            new { name = "OBJECTID", type = "esriFieldTypeOID" },
            new { name = "SURVEY_YEAR", type = "esriFieldTypeSmallInteger" },
            new { name = "DCA_CODE", type = "esriFieldTypeInteger" },
            new { name = "SEEN", type = "esriFieldTypeDate" },
        },
    });

    private Reply Query(Request request, System.Collections.Specialized.NameValueCollection query, Func<List<ArcGisFeature>> layer)
    {
        var where = query["where"];
        if (where is null || (where != "1=1" && !Condition().IsMatch(where)))
        {
            return Error(400, "Unable to complete operation.");
        }

        // Without orderByFields, rows come in whatever order the database likes.
        List<ArcGisFeature> Matching() =>
            [.. layer().Where(feature => Meets(feature, where)).OrderBy(feature => query["orderByFields"] is null ? -feature.Id : feature.Id)];
        if (query["returnCountOnly"] == "true")
        {
            return Json(new { count = Matching().Count + Phantoms });
        }

        if (query["returnIdsOnly"] == "true")
        {
            return Json(new { objectIdFieldName = "OBJECTID", objectIds = Matching().Select(feature => feature.Id) });
        }

        if (!SupportsPagination && (query["resultOffset"] ?? query["resultRecordCount"]) is not null)
        {
            return Error(400, "Pagination is not supported.");
        }

        if (BeforePage(Interlocked.Increment(ref pages), request) is { } scripted)
        {
            return scripted;
        }

        int Number(string name, int otherwise) => int.TryParse(query[name], out var number) ? number : otherwise;
        var rest = Matching().Skip(IgnoresOffset ? 0 : Number("resultOffset", 0)).ToList();
        var size = Math.Min(HiddenCap ?? MaxRecordCount, Number("resultRecordCount", int.MaxValue));
        return Json(new
        {
            spatialReference = SpatialReference,
            features = rest.Take(size).Select(feature => new
            {
                attributes = new { OBJECTID = feature.Id, SURVEY_YEAR = feature.Year, DCA_CODE = 11006, SEEN = feature.Seen },
                geometry = feature.Geometry,
            }),
            exceededTransferLimit = rest.Count > size,
        });
    }
}
