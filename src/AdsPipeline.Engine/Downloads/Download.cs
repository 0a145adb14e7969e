namespace AdsPipeline.Engine.Downloads;

/// <param name="Sha256">The checksum that the file must have, if the user pinned one.</param>
/// <param name="Required">False for a file that may not have been published yet.</param>
/// <param name="Offline">Use only what was downloaded before.</param>
internal sealed record DownloadRequest(Uri Url, string? Sha256, bool Required, bool Offline)
{
    /// <summary>Which of several things at one address is wanted, such as some layers of a service. Each has its own editions.</summary>
    public string? Part { get; init; }

    public override string ToString() => Redaction.Of(Url);
}

/// <summary>One edition of a remote file, on disk under its own name.</summary>
/// <param name="RetrievedAt">When this content was first downloaded.</param>
internal sealed record Download(string Path, string Sha256, long Bytes, DateTimeOffset RetrievedAt, bool FromCache);

/// <summary>How much a download may cost before it is given up.</summary>
internal sealed record DownloadLimits
{
    /// <summary>The national land-cover raster, the largest real input, is 1.5 GB.</summary>
    public long MaxBytes { get; init; } = 20L << 30;

    /// <summary>One reply of a service, which may be held in memory.</summary>
    public long MaxReplyBytes { get; init; } = 1L << 30;

    public int MaxRedirects { get; init; } = 10;

    /// <summary>Retries after failures that brought nothing new.</summary>
    public int Retries { get; init; } = 4;

    /// <summary>Retries while the server prepares the file, which last about a minute in all.</summary>
    public int RetriesWhilePreparing { get; init; } = 6;

    /// <summary>Cut transfers that are taken up again at once because they made progress.</summary>
    public int MaxResumes { get; init; } = 200;

    /// <summary>The first pause between retries; each is twice the last.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>A server that asks for a longer wait ends the run, so that the scheduler does the waiting.</summary>
    public TimeSpan MaxRetryAfter { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The longest silence before or within a response.</summary>
    public TimeSpan Stall { get; init; } = TimeSpan.FromSeconds(30);
}
