namespace AdsPipeline.Engine.Downloads;

/// <summary>A failed attempt that another may mend. The message completes "the download failed because".</summary>
internal sealed class PassingFaultException(string message, TimeSpan? retryAfter = null) : Exception(message)
{
    /// <summary>How long the server asked us to wait.</summary>
    public TimeSpan? RetryAfter => retryAfter;

    /// <summary>Whether the server is making the file, which is worth a longer wait than a failure is.</summary>
    public bool IsPreparing { get; init; }
}
