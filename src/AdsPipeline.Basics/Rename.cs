namespace AdsPipeline;

/// <summary>Renames that outlast a virus scanner or indexer, which on Windows holds a new file open for a moment.</summary>
internal static class Rename
{
    private const int AccessDenied = 5;
    private const int SharingViolation = 32;
    private const int LockViolation = 33;

    /// <summary>The pauses double from 10 ms, so this many take 1.3 s.</summary>
    private const int Retries = 7;

    /// <summary>Replaces any file of that name.</summary>
    public static void File(string from, string to) => Patiently(() => System.IO.File.Move(from, to, overwrite: true));

    public static void Folder(string from, string to) => Patiently(() => Directory.Move(from, to));

    /// <summary>Elsewhere an open file can be renamed, so a failure would only repeat.</summary>
    public static void Patiently(Action change) => Retry(change, OperatingSystem.IsWindows() ? Retries : 0, Thread.Sleep);

    public static void Retry(Action change, int retries, Action<TimeSpan> pause)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (attempt < retries && MayBeOpenElsewhere(error))
            {
                pause(TimeSpan.FromMilliseconds(10 << attempt));
            }
        }
    }

    /// <summary>By the codes of Windows.</summary>
    public static bool MayBeOpenElsewhere(Exception error) =>
        error is UnauthorizedAccessException
        || (error is IOException && (error.HResult & 0xFFFF) is AccessDenied or SharingViolation or LockViolation);
}
