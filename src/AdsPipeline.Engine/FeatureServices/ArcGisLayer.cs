using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>
/// A layer of an ArcGIS service, read in the order of its object ids: by offset where the layer can page,
/// otherwise by ranges of ids. Ids that only rise, as many as the service counts, prove that each feature came once.
/// Replies are in Esri's own JSON, which every release offers and which keeps the layer's coordinate system.
/// </summary>
internal sealed class ArcGisLayer(
    ServiceClient client, ServiceAddress address, string path, ArcGisDescription description) : IFeatureLayer
{
    private readonly PageSize pageSize = new(Math.Min(description.MaxRecordCount, PageSize.Usual));
    private readonly EsriPage page = new();
    private long count;
    private long[]? ids;

    public string Name => description.Name;

    /// <summary>The fallback lists all object ids, and asks for ranges of them.</summary>
    public bool UsesFallback { get; set; } = !description.SupportsPagination;

    private string Where => address["where"] ?? "1=1";

    // A query for GeoJSON is answered in degrees, and the source's `crs` setting may rely on that.
    private string? OutputCrs =>
        address["outSR"] ?? ("geojson".Equals(address["f"], StringComparison.OrdinalIgnoreCase) ? "4326" : null);

    public async Task<LayerState> StateAsync(CancellationToken cancellation)
    {
        description = ArcGisDescription.Of(await ArcGisService.DescribeAsync(client, address, path, cancellation), client.Request);
        count = await client.AskAsync(_ => Query(Where, ("returnCountOnly", "true")), ReadCount, cancellation);
        ids = null;
        return new(Name, count, description.EditedAt, $"{path} {description.Crs} {string.Join(' ', description.Fields)}");
    }

    public async Task<Page> ReadAsync(Cursor after, int most, FeatureWriter writer, CancellationToken cancellation)
    {
        if (count == 0)
        {
            writer.StartPage();
            return new(after, IsLast: true, description.Crs);
        }

        if (UsesFallback)
        {
            ids ??= await client.AskAsync(_ => Query(Where, ("returnIdsOnly", "true")), ReadIds, cancellation);
            if (ids.Length != count || (after.Features > 0 && ids[after.Features - 1] != after.LastId))
            {
                throw new MiscountException($"layer {Name} lists {ids.Length:N0} ids for its {count:N0} features");
            }
        }

        return await client.AskAsync(
            failures => PageQuery(after, Math.Min(most, pageSize.After(failures))),
            reply => ReadPage(reply, after, writer),
            cancellation);
    }

    private static long ReadCount(Stream reply)
    {
        using var document = JsonDocument.Parse(reply);
        return document.RootElement.Member("count").Whole() ?? throw new JsonException();
    }

    private static long[] ReadIds(Stream reply)
    {
        using var document = JsonDocument.Parse(reply);
        return [.. document.RootElement.Member("objectIds").Items().Select(id => id.Whole() ?? throw new JsonException()).Order()];
    }

    private Uri Query(string where, params IEnumerable<(string, object?)> own) =>
        address.Request($"{path}/query", ArcGisService.ReplyParameters, [("where", where), .. own, ("f", "json")]);

    private Uri PageQuery(Cursor after, int size)
    {
        (string, object?)[] content = [("outFields", "*"), ("returnGeometry", "true"), ("outSR", OutputCrs)];
        var field = description.IdField;
        if (!UsesFallback)
        {
            return Query(
                Where, [.. content, ("orderByFields", field), ("resultOffset", after.Features), ("resultRecordCount", size)]);
        }

        // A range keeps the address short, which a list of 2,000 ids would not.
        var range = $"{field} >= {ids![after.Features]} AND {field} <= {ids[Math.Min(after.Features + size, count) - 1]}";
        return Query(Where == "1=1" ? range : $"({Where}) AND {range}", content);
    }

    private Page ReadPage(Stream reply, Cursor after, FeatureWriter writer)
    {
        page.Load(reply);
        writer.StartPage();
        var cursor = after;
        var features = page.Features.Select(feature => (Id: IdOf(feature.Attributes), Content: feature));
        foreach (var (id, feature) in features.OrderBy(feature => feature.Id))
        {
            if (id <= cursor.LastId || (UsesFallback && (cursor.Features >= count || ids![cursor.Features] != id)))
            {
                throw new MiscountException($"the pages of layer {Name} repeat or skip features", needsFallback: true);
            }

            writer.Write(id, feature.ReadShape(), json => WriteAttributes(json, feature.Attributes));
            cursor = new(cursor.Features + 1, id);
        }

        var claimsMore = !UsesFallback && page.ExceededTransferLimit;
        var isLast = writer.Count == 0 || (cursor.Features >= count && !claimsMore);
        if (cursor.Features > count || (isLast && cursor.Features < count))
        {
            var given = cursor.Features > count ? "more" : $"only {cursor.Features:N0}";
            throw new MiscountException($"layer {Name} counts {count:N0} features but gave {given}", needsFallback: true);
        }

        var crs = page.Crs ?? (OutputCrs is null ? description.Crs : null);
        return new(cursor, isLast, writer.Count == 0 ? null : crs);
    }

    private long IdOf(JsonElement attributes)
    {
        // Some databases answer in another letter case than the description has.
        var id = attributes.Member(description.IdField).Whole() ?? attributes.EnumerateObject()
            .FirstOrDefault(value => value.Name.Equals(description.IdField, StringComparison.OrdinalIgnoreCase)).Value.Whole();
        return id ?? throw new MiscountException($"layer {Name} gave a feature without its {description.IdField}");
    }

    private void WriteAttributes(Utf8JsonWriter json, JsonElement attributes)
    {
        foreach (var attribute in attributes.EnumerateObject())
        {
            var name = attribute.Name;
            json.WritePropertyName(name);
            if (description.DateFields.Contains(name) && LocalTime(attribute.Value) is { } time)
            {
                json.WriteStringValue(time);
            }
            else
            {
                json.WriteRawValue(JsonMarshal.GetRawUtf8Value(attribute.Value), skipInputValidation: true);
            }
        }
    }

    /// <summary>A date comes as milliseconds of UTC, in which an evening of 31 December falls in the next year.</summary>
    private string? LocalTime(JsonElement value)
    {
        const long Earliest = -62_135_596_800_000, Latest = 253_402_300_799_999;
        if (value.Whole() is not { } milliseconds || milliseconds is < Earliest or > Latest)
        {
            return null;
        }

        var utc = DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).UtcDateTime;
        return TimeZoneInfo.ConvertTimeFromUtc(utc, description.Zone).ToString("s", CultureInfo.InvariantCulture);
    }
}
