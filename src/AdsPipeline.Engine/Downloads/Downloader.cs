using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Downloads;

/// <summary>Makes an edition from many replies and keeps it. Null to have the address downloaded as one file after all.</summary>
internal delegate Task<Download?> EditionMaker(DownloadRequest request, CacheEntry entry, CancellationToken cancellation);

/// <summary>
/// Downloads over HTTP(S) into a cache that keeps every edition. A lasting fault is an <see cref="InputException"/> and a passing one,
/// once retries are spent, a <see cref="TryLaterException"/>. Thread-safe, with one request to a host at a time;
/// the caller keeps other processes out of the cache folder.
/// </summary>
internal sealed class Downloader(string cacheFolder, ILogger logger, TimeProvider clock)
{
    private readonly ConcurrentDictionary<string, SemaphoreSlim> hostTurns = new();

    public DownloadLimits Limits { get; init; } = new();

    /// <summary>The edition in use, or the one with this checksum. Touches neither the network nor the cache.</summary>
    public Download? Cached(Uri url, string? sha256 = null, string? part = null)
    {
        var entry = CacheEntry.For(cacheFolder, url, part);
        return entry.Find(sha256?.Trim().ToLowerInvariant()) is { } edition ? entry.ToDownload(edition, fromCache: true) : null;
    }

    /// <summary>The newest edition, or the pinned one. Null if the file is not required and has not been published.</summary>
    public Task<Download?> GetAsync(DownloadRequest request, CancellationToken cancellation) => GetAsync(request, null, cancellation);

    /// <inheritdoc cref="GetAsync(DownloadRequest, CancellationToken)"/>
    public async Task<Download?> GetAsync(DownloadRequest request, EditionMaker? maker, CancellationToken cancellation)
    {
        if (request.Url.Scheme is not ("http" or "https"))
        {
            throw new InputException($"{request} is not an http or https address. Use path for a local file.");
        }

        var turn = hostTurns.GetOrAdd(request.Url.Host, _ => new SemaphoreSlim(1));
        await turn.WaitAsync(cancellation);
        try
        {
            return await GetInTurnAsync(request with { Sha256 = request.Sha256?.Trim().ToLowerInvariant() }, maker, cancellation);
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<Download?> GetInTurnAsync(DownloadRequest request, EditionMaker? maker, CancellationToken cancellation)
    {
        var entry = CacheEntry.For(cacheFolder, request.Url, request.Part);
        var cached = entry.Find(request.Sha256);
        if (cached is not null && (request.Offline || request.Sha256 is not null))
        {
            entry.MakeCurrent(cached);
            return entry.ToDownload(cached, fromCache: true);
        }

        if (request.Offline)
        {
            var what = entry.Find() is null ? "has not been downloaded" : "has not been downloaded with the checksum in sha256";
            return request.Required ? throw new InputException($"{request} {what}. Run once without --offline.") : null;
        }

        var hint = cached is null ? "" : " To use the copy downloaded earlier, pass --offline.";
        try
        {
            var download = maker is null ? null : await maker(request, entry, cancellation);
            download ??= await RetryAsync(request, entry, cancellation);
            if (!download.FromCache)
            {
                logger.LogInformation("Downloaded {Url} ({Bytes} bytes)", request.ToString(), download.Bytes);
            }

            return download;
        }
        catch (NotPublishedException absence)
        {
            return request.Required
                ? throw new InputException($"{request} {absence.Message}. {absence.Remedy}{hint}")
                : WithoutPublication(request, absence, entry, cached);
        }
        catch (PassingFaultException fault)
        {
            var wait = fault.RetryAfter > Limits.MaxRetryAfter ? $" and asked for {fault.RetryAfter?.TotalSeconds:F0} s of rest" : "";
            throw new TryLaterException($"{request} could not be downloaded: {fault.Message}{wait}. Try again later.{hint}");
        }
    }

    private Download? WithoutPublication(DownloadRequest request, NotPublishedException absence, CacheEntry entry, Edition? cached)
    {
        if (cached is null)
        {
            logger.LogInformation("{Url} is not published yet: it {Reason}", request.ToString(), absence.Message);
            return null;
        }

        // A year must not vanish from the results because its publisher reorganised a web site.
        logger.LogWarning(
            "{Url} is no longer published: it {Reason}; using the copy of {Date:yyyy-MM-dd}",
            request.ToString(), absence.Message, cached.RetrievedAt);
        return entry.ToDownload(cached, fromCache: true);
    }

    private async Task<Download> RetryAsync(DownloadRequest request, CacheEntry entry, CancellationToken cancellation)
    {
        using var session = new HttpSession(request.Url, Limits, clock);
        var transfer = new Transfer(request, entry, session, Limits, clock);
        var retries = Retries.OfPassingFaults(request, Limits, logger, clock);
        var (furthest, resumes) = (entry.Partial.Length, 0);
        return await retries.ExecuteAsync(AttemptWhileProgressingAsync, cancellation);

        async ValueTask<Download> AttemptWhileProgressingAsync(CancellationToken token)
        {
            while (true)
            {
                try
                {
                    return await transfer.AttemptAsync(token);
                }
                catch (PassingFaultException fault)
                    when (entry.Partial.Length > furthest && entry.Partial.Resumable is not null && resumes < Limits.MaxResumes)
                {
                    (furthest, resumes) = (entry.Partial.Length, resumes + 1);
                    logger.LogWarning("{Url}: {Fault}; resuming after {Bytes} bytes", request.ToString(), fault.Message, furthest);
                }
            }
        }
    }
}
