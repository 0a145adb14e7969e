using System.Text.Json;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>Finds the layers that the address of an ArcGIS feature or map service means.</summary>
internal static class ArcGisService
{
    /// <summary>The parameters of a query that would cut, thin or reshape its reply.</summary>
    public static readonly string[] ReplyParameters =
    [
        "f", "callback", "outFields", "orderByFields", "resultOffset", "resultRecordCount", "resultType",
        "returnGeometry", "returnCountOnly", "returnIdsOnly", "returnExtentOnly", "returnDistinctValues",
        "returnCentroid", "returnTrueCurves", "returnZ", "returnM", "returnExceededLimitFeatures",
        "maxAllowableOffset", "geometryPrecision", "quantizationParameters", "featureEncoding",
    ];

    public static async Task<List<IFeatureLayer>> OpenAsync(
        ServiceClient client, ServiceAddress address, LayerChoice choice, CancellationToken cancellation)
    {
        var numbers = address.ArcGisLayer is { } number
            ? [number]
            : await ChooseAsync(client, address, choice, cancellation);
        var layers = new List<IFeatureLayer>();
        foreach (var path in numbers.Select(layer => $"{address.ArcGisService}/{layer}"))
        {
            var description = await DescribeAsync(client, address, path, cancellation);
            layers.Add(new ArcGisLayer(client, address, path, ArcGisDescription.Of(description, client.Request)));
        }

        return layers;
    }

    public static async Task<JsonElement> DescribeAsync(
        ServiceClient client, ServiceAddress address, string path, CancellationToken cancellation)
    {
        using var reply = await client.JsonAsync(address.Request(path, ReplyParameters, ("f", "json")), cancellation);
        return reply.RootElement.Clone();
    }

    private static async Task<List<string>> ChooseAsync(
        ServiceClient client, ServiceAddress address, LayerChoice choice, CancellationToken cancellation)
    {
        var service = await DescribeAsync(client, address, address.ArcGisService, cancellation);
        var offered = service.Member("layers").Items()
            .Where(layer => !layer.Member("subLayerIds").Items().Any())
            .Where(layer => layer.Member("type").Text() is null or "Feature Layer")
            .Select(layer => (Number: $"{layer.Member("id").Whole()}", Name: layer.Member("name").Text() ?? ""))
            .ToList();
        var chosen = choice.Among(
            offered, layer => layer.Name, layer => $"{layer.Name} (/{layer.Number})", "end the address with a layer's number");
        return chosen.ConvertAll(layer => layer.Number);
    }
}
