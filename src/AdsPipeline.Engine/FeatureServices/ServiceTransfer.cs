using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using AdsPipeline.Engine.Downloads;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.FeatureServices;

/// <param name="Layers">The names that choose among a service's layers, in which * stands for any text.</param>
/// <param name="HasCrs">Whether the user has named the coordinate system.</param>
/// <param name="IsForced">Read the layers even if the service says that they have not been edited.</param>
internal sealed record ServiceRequest(DownloadRequest Download, IReadOnlyList<string> Layers, bool HasCrs, bool IsForced);

/// <summary>
/// Copies the layers of a service into the download cache: one as GeoJSON, several as a zip of such files.
/// A copy enters the cache only if its counts agree with the service's, and nothing changed while it was made.
/// </summary>
internal sealed class ServiceTransfer(
    ServiceRequest wanted, NorthingFirstTest isNorthingFirst, DownloadLimits limits, ILogger logger, TimeProvider clock)
{
    /// <summary>Raise it when the same layer would be copied differently, so that unedited layers are read again too.</summary>
    private const int CopyVersion = 1;

    private const int MostMiscounts = 3;

    private static readonly DateTimeOffset ZipTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly DownloadRequest request = wanted.Download;
    private int miscounts;

    /// <summary>Null if nothing answers as a service at the address, which may then be a plain file's.</summary>
    public async Task<Download?> RunAsync(CacheEntry entry, CancellationToken cancellation)
    {
        using var client = new ServiceClient(request, entry.PagesFolder, limits, logger, clock);
        try
        {
            if (await OpenAsync(client, cancellation) is not { } layers)
            {
                entry.DiscardPages();
                return null;
            }

            var copies = layers
                .Select((layer, i) => new LayerCopy(layer, Path.Combine(entry.PagesFolder, $"{i}"), request, limits, logger))
                .ToList();
            var download = await Retries.Of<UnsoundReadingException>(request, limits, logger, clock)
                .ExecuteAsync(token => AttemptAsync(entry, client, copies, token), cancellation);
            entry.DiscardPages();
            return download;
        }
        catch (UnsoundReadingException fault)
        {
            throw new PassingFaultException(fault.Message);
        }
        catch (ServiceRefusalException refusal)
        {
            throw refusal.Reply.ToRefusal(request);
        }
    }

    private async Task<List<IFeatureLayer>?> OpenAsync(ServiceClient client, CancellationToken cancellation)
    {
        var address = new ServiceAddress(request.Url);
        var choice = new LayerChoice(request, wanted.Layers);
        try
        {
            return address.Kind == ServiceKind.ArcGis
                ? await ArcGisService.OpenAsync(client, address, choice, cancellation)
                : await WfsService.OpenAsync(client, address, choice, isNorthingFirst, cancellation);
        }
        catch (NotPublishedException absence) when (absence.Status == 404)
        {
            return null;
        }
    }

    private async ValueTask<Download> AttemptAsync(
        CacheEntry entry, ServiceClient client, List<LayerCopy> copies, CancellationToken cancellation)
    {
        foreach (var copy in copies)
        {
            await copy.StartAsync(cancellation);
        }

        client.IsProven = true;
        var current = request.Sha256 is null ? entry.Find() : null;
        var mark = EditMark(copies);
        if (mark is not null && mark == current?.Validators.ETag && !wanted.IsForced)
        {
            return entry.ToDownload(current, fromCache: true);
        }

        try
        {
            foreach (var copy in copies)
            {
                await ReadAsync(copy, cancellation);
            }

            var name = Assemble(copies, entry.Partial.Path);
            var sha256 = CacheEntry.Checksum(entry.Partial.Path);
            // A fresh reading that equals the last copy is that copy's second reading.
            var isAsBefore = sha256 == current?.Sha256 && !copies.Exists(copy => copy.WasResumed);
            await CheckUnchangedAsync(copies, mustCompare: !isAsBefore, cancellation);
            if (!isAsBefore && copies.TrueForAll(copy => copy.Features == 0) && InPlaceOfNothing(entry, current) is { } earlier)
            {
                return earlier;
            }

            var edition = new Edition(
                request.ToString(), name, sha256, entry.Partial.Length, clock.GetUtcNow(), default, new Validators(mark, null));
            return Keep(entry, edition, copies);
        }
        catch (UnsoundReadingException)
        {
            copies.ForEach(copy => copy.Discard());
            throw;
        }
        finally
        {
            entry.Partial.Discard();
        }
    }

    private async Task ReadAsync(LayerCopy copy, CancellationToken cancellation)
    {
        try
        {
            await copy.ReadAsync(cancellation);
        }
        catch (MiscountException fault)
        {
            await CheckStateAsync(copy, cancellation);
            copy.Layer.UsesFallback |= fault.NeedsFallback;
            if (++miscounts < MostMiscounts)
            {
                throw;
            }

            copy.Discard();
            throw new InputException(
                $"{request}: {fault.Message}, so it was not used. Tell its publisher, or download the layer as a file.");
        }

        if (copy is { Crs: null, Features: > 0 } && !wanted.HasCrs)
        {
            throw new InputException(
                $"{request}: layer {copy.Layer.Name} states no coordinate reference system. Give it with the `crs` setting.");
        }
    }

    private static async Task CheckUnchangedAsync(List<LayerCopy> copies, bool mustCompare, CancellationToken cancellation)
    {
        if (mustCompare && copies is not [{ CameInOnePage: true }])
        {
            // Without an edit mark, only a second reading shows an edit that leaves the count as it was.
            foreach (var copy in copies.Where(copy => copy.State.EditedAt is null))
            {
                await copy.CompareAsync(cancellation);
            }
        }

        foreach (var copy in copies)
        {
            await CheckStateAsync(copy, cancellation);
        }
    }

    private static async Task CheckStateAsync(LayerCopy copy, CancellationToken cancellation)
    {
        if (await copy.Layer.StateAsync(cancellation) != copy.State)
        {
            throw UnsoundReadingException.Changed(copy.Layer.Name);
        }
    }

    /// <summary>Publishers empty a layer before they load it again, and its years must not vanish meanwhile.</summary>
    private Download? InPlaceOfNothing(CacheEntry entry, Edition? current)
    {
        if (current is null)
        {
            return request.Required ? null : throw new NotPublishedException("has no features");
        }

        logger.LogWarning(
            "{Url} now has no features; using the copy of {Date:yyyy-MM-dd}", request.ToString(), current.RetrievedAt);
        return entry.ToDownload(current, fromCache: true);
    }

    private Download Keep(CacheEntry entry, Edition edition, List<LayerCopy> copies)
    {
        if (request.Sha256 is { } pinned && pinned != edition.Sha256)
        {
            entry.DiscardPages();
            throw new InputException(
                $"{request}: the SHA-256 checksum of its copy is {edition.Sha256}, but sha256 says {pinned}. "
                + "If the layer was edited, update sha256.");
        }

        var isKnown = entry.Find(edition.Sha256) is not null;
        foreach (var copy in isKnown ? [] : copies)
        {
            logger.LogInformation(
                "{Url}: read {Features} features of layer {Layer}", request.ToString(), copy.Features, copy.Layer.Name);
        }

        return entry.ToDownload(entry.Keep(edition), fromCache: isKnown);
    }

    /// <summary>Stands in for an ETag. Null unless every layer marks its edits.</summary>
    private static string? EditMark(List<LayerCopy> copies)
    {
        var states = copies.ConvertAll(copy => copy.State);
        return states.Exists(state => state.EditedAt is null)
            ? null
            : $"layers-{CopyVersion}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Json.Write(states))))}";
    }

    /// <summary>Returns the name for the file.</summary>
    private static string Assemble(List<LayerCopy> copies, string path)
    {
        static string FileName(LayerCopy copy) => DownloadedContent.SafeName(copy.Layer.Name.Replace('/', '_')) + ".geojson";

        using var file = File.Create(path);
        if (copies is [var only])
        {
            only.WriteGeoJson(file);
            file.Flush(flushToDisk: true);
            return FileName(only);
        }

        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (index, copy) in copies.Index())
            {
                // Uncompressed and with a fixed time, so that the checksum depends on the features alone.
                var member = zip.CreateEntry($"{index + 1}/{FileName(copy)}", CompressionLevel.NoCompression);
                member.LastWriteTime = ZipTime;
                using var content = member.Open();
                copy.WriteGeoJson(content);
            }
        }

        file.Flush(flushToDisk: true);
        return "layers.zip";
    }
}
