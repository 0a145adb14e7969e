using AdsPipeline.Engine.Downloads;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Operations;

/// <summary>How a command or a scheduled run ended.</summary>
internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int TryLater = 75;
    public const int Interrupted = 130;

    private const string DiskFullRemedy = "Free some space, as with `adspipe prune`, and run again. "
        + "Published results and finished work are kept.";

    /// <summary>Only a fault of the program itself shows a stack trace.</summary>
    public static (int Code, string Message) Describe(Exception thrown)
    {
        var (code, message) = Classify(thrown);
        return (code, Redaction.Within(message));
    }

    private static (int Code, string Message) Classify(Exception thrown) => thrown switch
    {
        AggregateException { InnerException: { } first } => Classify(first),
        InputException => (BadInput, $"error: {thrown.Message}"),
        TryLaterException => (TryLater, $"try later: {thrown.Message}"),
        OperationCanceledException => (Interrupted, "Interrupted. Finished work is kept, and the next run goes on from it."),
        _ when IsDiskFull(thrown) => (Failed, $"error: the disk is full. {DiskFullRemedy} ({thrown.Message})"),
        IOException or UnauthorizedAccessException => (Failed, $"error: {thrown.Message}"),
        DuckDBException when thrown.Message.Contains("IO Error", StringComparison.Ordinal) => (Failed, $"error: {thrown.Message}"),
        _ => (Failed, $"error: adspipe itself failed. Please report this:\n{thrown}"),
    };

    // .NET, DuckDB and GDAL each wrap the system's words for it in their own way.
    private static bool IsDiskFull(Exception thrown) =>
        thrown.Message.Contains("No space left", StringComparison.Ordinal)
        || thrown.Message.Contains("disk was full", StringComparison.Ordinal)
        || thrown.Message.Contains("not enough space", StringComparison.Ordinal)
        || thrown.Message.Contains("quota exceeded", StringComparison.Ordinal);
}
