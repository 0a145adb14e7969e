namespace AdsPipeline.Engine.FeatureServices;

/// <summary>What a service says of a layer at one moment. If it differs later, the layer has changed.</summary>
/// <param name="Count">Null if the service does not count.</param>
/// <param name="EditedAt">The service's mark of its last edit; null if it keeps none.</param>
/// <param name="Layout">Whatever else shapes the copy, such as the fields and the order.</param>
internal sealed record LayerState(string Name, long? Count, string? EditedAt, string Layout);

/// <summary>How far a reading has come.</summary>
/// <param name="LastId">The object id of the last feature, where the service has ids.</param>
internal sealed record Cursor(long Features = 0, long? LastId = null);

/// <param name="Next">Where the following page starts.</param>
/// <param name="Crs">The system of the page's coordinates, as a code or WKT; null if none is stated.</param>
internal sealed record Page(Cursor Next, bool IsLast, string? Crs);

/// <summary>One layer of an ArcGIS service or a WFS, read page by page in a fixed order.</summary>
internal interface IFeatureLayer
{
    string Name { get; }

    /// <summary>Whether to read it in the protocol's other way, because the usual paging has failed.</summary>
    bool UsesFallback { get; set; }

    /// <summary>Asks the service afresh. Pages are checked against the latest answer.</summary>
    Task<LayerState> StateAsync(CancellationToken cancellation);

    /// <summary>Writes the next page's features.</summary>
    /// <param name="most">A bound on the page's length, besides the layer's own.</param>
    /// <exception cref="MiscountException">The pages do not add up to the layer.</exception>
    Task<Page> ReadAsync(Cursor after, int most, FeatureWriter writer, CancellationToken cancellation);
}

/// <summary>The pages read so far do not belong together, so the reading must start again.</summary>
internal class UnsoundReadingException(string message) : Exception(message)
{
    public static UnsoundReadingException Changed(string layer) =>
        new($"layer {layer} changed while it was being read");
}

/// <summary>Features were missed or repeated. Unless the layer has changed, the service pages wrongly.</summary>
internal sealed class MiscountException(string message, bool needsFallback = false) : UnsoundReadingException(message)
{
    public bool NeedsFallback => needsFallback;
}
