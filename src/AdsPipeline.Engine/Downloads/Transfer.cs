using System.Net;
using System.Net.Http.Headers;
using System.Text;
using AdsPipeline.Engine.Compression;

namespace AdsPipeline.Engine.Downloads;

/// <summary>One attempt at a download: a conditional or resumed request, its body, and the checks before it enters the cache.</summary>
internal sealed class Transfer(DownloadRequest request, CacheEntry entry, HttpSession session, DownloadLimits limits, TimeProvider clock)
{
    /// <summary>A resumed transfer asks for this much again and compares it, in case the server's validators miss a change.</summary>
    private const int OverlapBytes = 4096;

    private readonly PartialFile partial = entry.Partial;

    /// <exception cref="NotPublishedException">The server has no such file.</exception>
    public async Task<Download> AttemptAsync(CancellationToken cancellation)
    {
        var cached = request.Sha256 is null ? entry.Find() : null;
        var resumed = partial.Resumable;
        var from = Math.Max(0, partial.Length - OverlapBytes);
        using var response = await session.GetAsync(request.Url, headers => AddConditions(headers, cached, resumed, from), cancellation);
        switch (response.StatusCode)
        {
            case HttpStatusCode.NotModified when cached is not null && resumed is null:
                return entry.ToDownload(cached, fromCache: true);
            case HttpStatusCode.OK:
                return Accept(await ReceiveWholeAsync(response, cancellation), wasResumed: false);
            case HttpStatusCode.PartialContent when resumed is not null:
                return Accept(await ReceiveRestAsync(response, resumed, from, cancellation), wasResumed: true);
            case HttpStatusCode.RequestedRangeNotSatisfiable or HttpStatusCode.PreconditionFailed when resumed is not null:
                throw StartOver();
            case HttpStatusCode.Forbidden when await ErrorInAsync(response, cancellation) is { IsAboutCredentials: true } error:
                throw error.ToRefusal(request);
            default:
                throw HttpStatus.Refusal(request, response, clock);
        }
    }

    private static void AddConditions(HttpRequestHeaders headers, Edition? cached, TransferRecord? resumed, long from)
    {
        if (resumed is null)
        {
            cached?.Validators.AddConditions(headers);
            return;
        }

        headers.Range = new RangeHeaderValue(from, null);
        headers.IfRange = resumed.Validators.IfRange();
    }

    private async Task<TransferRecord> ReceiveWholeAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        var name = DownloadedContent.Name(request.Url, response);
        var record = new TransferRecord(name, response.Content.Headers.ContentLength, Validators.Of(response), ContentCoding.Of(response));
        CheckSize(record.Bytes ?? 0);
        await using var file = partial.Start(record);
        await CopyAsync(await response.Content.ReadAsStreamAsync(cancellation), file, cancellation);
        return record;
    }

    private async Task<TransferRecord> ReceiveRestAsync(
        HttpResponseMessage response, TransferRecord record, long from, CancellationToken cancellation)
    {
        if (response.Content.Headers.ContentRange is not { Length: { } total } range
            || range.From != from || (record.Bytes ?? total) != total || record.Validators.IsContradictedBy(response)
            || record.Codings != ContentCoding.Of(response))
        {
            throw StartOver();
        }

        CheckSize(total);
        var body = await response.Content.ReadAsStreamAsync(cancellation);
        await using (var file = partial.Open())
        {
            var (ours, theirs) = (new byte[file.Length - from], new byte[file.Length - from]);
            file.Position = from;
            file.ReadExactly(ours);
            await session.GuardAsync(token => body.ReadAtLeastAsync(theirs, theirs.Length, throwOnEndOfStream: true, token), cancellation);
            if (ours.AsSpan().SequenceEqual(theirs))
            {
                await CopyAsync(body, file, cancellation);
                return record with { Bytes = total };
            }
        }

        throw StartOver();
    }

    private async Task CopyAsync(Stream body, FileStream file, CancellationToken cancellation)
    {
        var buffer = new byte[1 << 18];
        while (await session.GuardAsync(token => body.ReadAsync(buffer, token), cancellation) is > 0 and var count)
        {
            if (file.Position + count > limits.MaxBytes)
            {
                file.Close();
                CheckSize(long.MaxValue);
            }

            file.Write(buffer, 0, count);
        }

        file.Flush(flushToDisk: true);
    }

    private Download Accept(TransferRecord record, bool wasResumed)
    {
        if (partial.Length < record.Bytes)
        {
            throw new PassingFaultException($"only {partial.Length} of {record.Bytes} bytes arrived");
        }

        Decode(record);
        CheckIsData();
        var name = DownloadedContent.WithExtension(record.Name, partial.Path);
        var sha256 = CacheEntry.Checksum(partial.Path);
        var defect = request.Sha256 is { } pinned && pinned != sha256
            ? $"its SHA-256 checksum is {sha256}, but sha256 says {pinned}"
            : DownloadedContent.Defect(name, partial.Path);
        if (defect is not null)
        {
            // Only a whole body of the declared length shows that the server's own copy is at fault.
            throw wasResumed || (record.Bytes is null && request.Sha256 is null) ? StartOver(defect)
                : Reject(defect + (request.Sha256 is null ? ". Tell its publisher" : ". If the file was republished, update sha256"));
        }

        var isKnown = entry.Find(sha256) is not null;
        var edition = new Edition(Redaction.Of(request.Url), name, sha256, partial.Length, clock.GetUtcNow(), default, record.Validators);
        return entry.ToDownload(entry.Keep(edition), fromCache: isKnown);
    }

    private void Decode(TransferRecord record)
    {
        // Decoded bytes cannot be resumed, and a kill must not leave them under the record of the coded ones.
        partial.ForgetEdition();
        try
        {
            ContentCoding.Decode(partial.Path, record.Codings, limits.MaxBytes, PackedFile.ByName(record.Name) == Packing.Gzip);
        }
        catch (InvalidDataException error)
        {
            throw StartOver($"the compressed reply cannot be unpacked ({error.Message.TrimEnd('.')})");
        }
    }

    private void CheckIsData()
    {
        if (ErrorReply.In(partial.Path, request.Url) is { } error)
        {
            partial.Discard();
            throw error.ToRefusal(request);
        }

        if (DownloadedContent.IsWebPage(partial.Path))
        {
            throw Reject("the server sent a web page instead of data. Open the address in a browser: the file may have moved");
        }

        if (DownloadedContent.IsWfsReply(partial.Path))
        {
            throw Reject("the server sent GML, which is read only from a WFS. Give the service's address, with ?service=WFS");
        }

        if (DownloadedContent.IsCappedReply(partial.Path))
        {
            throw Reject("the reply says that it holds only some of the features (exceededTransferLimit or numberMatched). "
                + "Give the address of the layer itself, such as .../FeatureServer/0 or ...?service=WFS, and it is read whole");
        }
    }

    private async Task<ErrorReply?> ErrorInAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        var body = await response.Content.ReadAsStreamAsync(cancellation);
        var opening = new byte[ErrorReply.MaxBytes];
        var length = await session.GuardAsync(
            token => body.ReadAtLeastAsync(opening, opening.Length, throwOnEndOfStream: false, token), cancellation);
        return ErrorReply.Parse(Encoding.UTF8.GetString(opening, 0, length), request.Url);
    }

    private void CheckSize(long bytes)
    {
        if (bytes > limits.MaxBytes)
        {
            throw Reject($"the file is larger than the download limit of {limits.MaxBytes >> 30} GB. Fetch it yourself and use path");
        }
    }

    private PassingFaultException StartOver(string why = "the file changed while it was being downloaded")
    {
        partial.Discard();
        return new PassingFaultException(why);
    }

    private InputException Reject(string why)
    {
        partial.Discard();
        return new InputException($"{request}: {why}.{(entry.Find() is null ? "" : " The last good copy is kept.")}");
    }
}
