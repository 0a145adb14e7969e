using System.Xml;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>
/// A feature type of a WFS, read as GML, the one format that every server offers. Pages are asked for until one is
/// empty, because servers cap their count as they cap a page: MapServer counts 3 of 8 features under a cap of 3.
/// </summary>
internal sealed class WfsLayer(WfsService service, WfsType type, WfsSchema schema, NorthingFirstTest isNorthingFirst) : IFeatureLayer
{
    private static readonly string[] KeyFields = ["OBJECTID", "OGC_FID", "FID", "GID", "SEQUENCE_ID", "ID"];

    private readonly PageSize pageSize = new(PageSize.Usual);
    private readonly GmlCrs? crs = GmlCrs.Parse(service.Address["srsName"] ?? type.SrsName);
    private string? sortBy;
    private long? count;
    private long mostStated;
    private ulong? lastContent;

    public string Name => type.Name;

    /// <summary>The fallback asks for all features in one reply.</summary>
    public bool UsesFallback { get; set; }

    public static async Task<WfsLayer> OpenAsync(WfsService service, WfsType type, NorthingFirstTest isNorthingFirst, CancellationToken cancellation)
    {
        var request = service.Request("DescribeFeatureType", type);
        var schema = new WfsSchema(await service.Client.AskAsync(_ => request, WfsService.ReadDocument, cancellation));
        var layer = new WfsLayer(service, type, schema, isNorthingFirst);
        await layer.ChooseOrderAsync(cancellation);
        return layer;
    }

    public async Task<LayerState> StateAsync(CancellationToken cancellation)
    {
        if (!service.IsVersion10)
        {
            var request = service.Request("GetFeature", type, ("resultType", "hits"), ("sortBy", service.Address["sortBy"]));
            count = await service.Client.AskAsync(_ => request, ReadCount, cancellation);
        }

        mostStated = count ?? 0;
        lastContent = null;
        return new(Name, count, EditedAt: null, $"{type.TypeName} {crs?.Code} {sortBy} {string.Join(' ', schema.Fields)}");
    }

    public async Task<Page> ReadAsync(Cursor after, int most, FeatureWriter writer, CancellationToken cancellation)
    {
        var reply = await service.Client.AskAsync(
            failures => UsesFallback ? Features(null, null) : Features(after.Features, Math.Min(most, pageSize.After(failures))),
            stream => new GmlPage(schema, crs, service.IsVersion10, isNorthingFirst, service.Client.Request).Read(stream, after, writer),
            cancellation);
        var read = after.Features + writer.Count;
        var isLast = UsesFallback || writer.Count == 0;
        mostStated = Math.Max(mostStated, reply.Matched ?? 0);
        if (after.Features > 0 && writer.Count > 0 && writer.Content == lastContent)
        {
            throw new MiscountException($"layer {Name} gives the same page for every startIndex", needsFallback: true);
        }

        if (isLast && read < mostStated)
        {
            var paging = UsesFallback ? "cannot be paged, and " : "";
            throw new MiscountException($"layer {Name} {paging}counts {mostStated:N0} features but gave only {read:N0}");
        }

        if (UsesFallback && read > 0 && (read != mostStated || read == service.Cap))
        {
            throw new MiscountException($"layer {Name} cannot be paged, and nothing shows that its {read:N0} features are all");
        }

        lastContent = writer.Content;
        return new(new Cursor(read), isLast, writer.Count == 0 ? null : reply.Crs);
    }

    private static long? ReadCount(Stream reply)
    {
        var root = WfsService.ReadDocument(reply);
        return root.Name.LocalName == "FeatureCollection"
            ? WfsService.Number((string?)(root.Attribute("numberMatched") ?? root.Attribute("numberOfFeatures")))
            : throw new XmlException();
    }

    private Uri Features(long? start, int? size) => service.Request(
        "GetFeature",
        type,
        ("srsName", service.IsVersion10 ? service.Address["srsName"] : crs?.Urn),
        ("sortBy", sortBy),
        ("startIndex", start),
        (service.IsVersion2 ? "count" : "maxFeatures", size));

    /// <summary>
    /// Takes the first order in which the server will page. GeoServer refuses to page a table without a key
    /// unless it is sorted, and MapServer refuses to sort a shapefile.
    /// </summary>
    private async Task ChooseOrderAsync(CancellationToken cancellation)
    {
        var key = KeyFields
            .Select(name => schema.Fields.Find(field => field.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(field => field is not null);
        var given = service.Address["sortBy"];
        string?[] orders = given is null ? [key, null, schema.Fields.FirstOrDefault()] : [given];
        foreach (var order in orders.Distinct())
        {
            sortBy = order;
            try
            {
                await service.Client.AskAsync(_ => Features(start: 1, size: 1), WfsService.ReadDocument, cancellation);
                return;
            }
            catch (ServiceRefusalException)
            {
                // If the cause is another, such as a bad filter, the next request reports it.
            }
        }

        sortBy = given;
        UsesFallback = true;
    }
}
