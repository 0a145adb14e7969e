using System.Text;
using AdsPipeline.Engine.Downloads;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>
/// The features of one layer as far as they have been read. They are on disk, with a record that is saved after
/// each page, so memory does not grow with the layer and a killed run goes on from its last page.
/// </summary>
internal sealed class LayerCopy(IFeatureLayer layer, string path, DownloadRequest request, DownloadLimits limits, ILogger logger)
{
    private const int PagesBetweenNews = 25;

    private Progress progress = Progress.None;

    public IFeatureLayer Layer => layer;

    /// <summary>What the service said of the layer before the first page.</summary>
    public LayerState State => progress.State;

    public long Features => progress.Cursor.Features;

    public string? Crs => progress.Crs;

    /// <summary>Whether some pages are from an earlier run.</summary>
    public bool WasResumed { get; private set; }

    /// <summary>Whether a single reply held all that the service counts.</summary>
    public bool CameInOnePage => !WasResumed && progress.FirstPage == Features && State.Count == Features;

    private string RecordPath => path + ".json";

    /// <summary>Takes up the pages of an earlier run, if the service still says the same of the layer.</summary>
    public async Task StartAsync(CancellationToken cancellation)
    {
        var state = await layer.StateAsync(cancellation);
        var earlier = Json.TryLoad<Progress>(RecordPath);
        WasResumed = earlier is { Cursor: not null } && earlier.State == state
            && File.Exists(path) && new FileInfo(path).Length >= earlier.Bytes;
        if (WasResumed)
        {
            progress = earlier!;
            layer.UsesFallback |= progress.UsesFallback;
            logger.LogInformation("{Url}: resuming after {Features} features", request.ToString(), Features);
        }
        else
        {
            Discard();
            progress = Progress.None with { State = state };
        }
    }

    public async Task ReadAsync(CancellationToken cancellation)
    {
        using var writer = new FeatureWriter(path + ".page");
        await using var features = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write);
        // A kill may have left part of a page behind the last record.
        features.SetLength(progress.Bytes);
        features.Position = progress.Bytes;
        for (var pages = 1; !progress.IsComplete; pages++)
        {
            var page = await layer.ReadAsync(progress.Cursor, int.MaxValue, writer, cancellation);
            if (page.Crs is not null && Crs is not null && page.Crs != Crs)
            {
                throw UnsoundReadingException.Changed(layer.Name);
            }

            writer.CopyTo(features);
            features.Flush(flushToDisk: true);
            CheckSize(features.Length);
            var firstPage = Features == 0 ? writer.Count : progress.FirstPage;
            progress = new(State, page.Next, features.Length, firstPage, Crs ?? page.Crs, layer.UsesFallback, page.IsLast);
            Json.Save(RecordPath, progress);
            if (pages % PagesBetweenNews == 0)
            {
                logger.LogInformation("{Url}: {Features} features so far", request.ToString(), Features);
            }
        }
    }

    /// <summary>
    /// Reads the layer again and compares. If nothing differs, the copy is the layer as it stood between the two
    /// readings. The pages are cut at other places, which also shows up an order that depends on the page.
    /// </summary>
    public async Task CompareAsync(CancellationToken cancellation)
    {
        using var writer = new FeatureWriter(path + ".page");
        await using var features = File.OpenRead(path);
        var page = new Page(new Cursor(), IsLast: false, Crs);
        var isSame = true;
        while (isSame && !page.IsLast)
        {
            var most = page.Next.Features == 0 ? Math.Max(1, progress.FirstPage / 2) : int.MaxValue;
            page = await layer.ReadAsync(page.Next, most, writer, cancellation);
            isSame = writer.IsNextIn(features);
        }

        if (!isSame || page.Next.Features != Features)
        {
            var order = progress.Cursor.LastId is null
                ? ", or its pages have no fixed order (add sortBy=FIELD to the address, with a unique field)"
                : "";
            throw new UnsoundReadingException(UnsoundReadingException.Changed(layer.Name).Message + order);
        }
    }

    /// <summary>The whole layer as a GeoJSON file that states its name, its coordinate system and its count.</summary>
    public void WriteGeoJson(Stream target)
    {
        var crs = Crs is null ? "" : $$$""","crs":{"type":"name","properties":{"name":{{{Json.Write(Crs)}}}}}""";
        var head = $$"""{"type":"FeatureCollection","name":{{Json.Write(layer.Name)}}{{crs}}""";
        target.Write(Encoding.UTF8.GetBytes($"{head},\"numberMatched\":{Features},\"features\":["));
        using var features = File.OpenRead(path);
        // Every feature follows a comma, which the first must not.
        _ = features.ReadByte();
        features.CopyTo(target);
        target.Write("\n]}\n"u8);
    }

    public void Discard()
    {
        // The record goes first, so that no crash can leave it beside other pages.
        File.Delete(RecordPath);
        File.Delete(path);
    }

    private void CheckSize(long bytes)
    {
        if (bytes > limits.MaxBytes)
        {
            throw new InputException(
                $"{request}: layer {layer.Name} is larger than the download limit of {limits.MaxBytes >> 30} GB. "
                + "Ask for a part of it, with a filter in the address.");
        }
    }

    /// <param name="Bytes">The length of the features' file after the last whole page.</param>
    /// <param name="FirstPage">The number of features in the first page.</param>
    private sealed record Progress(
        LayerState State, Cursor Cursor, long Bytes, int FirstPage, string? Crs, bool UsesFallback, bool IsComplete)
    {
        public static Progress None { get; } = new(new("", null, null, ""), new(), 0, 0, null, false, false);
    }
}
