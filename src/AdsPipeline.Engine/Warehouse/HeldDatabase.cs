using System.ComponentModel;
using System.Diagnostics;

namespace AdsPipeline.Engine.Warehouse;

/// <summary>
/// Frees a database that readers hold, by putting an identical copy in its place. They keep the old file, which has lost its name.
/// No byte changes, so a write-ahead log beside it stays valid, and a kill at any moment does no harm.
/// </summary>
internal static class HeldDatabase
{
    private const double CopiedBytesPerSecond = 500e6;

    /// <summary>How long to hope that the readers leave: about as long as copying would take.</summary>
    public static TimeSpan WorthWaiting(string file) => TimeSpan.FromSeconds(new FileInfo(file).Length / CopiedBytesPerSecond);

    /// <summary>The caller has the database open for reading, which keeps writers out meanwhile.</summary>
    /// <returns>Null, or why the file cannot be replaced.</returns>
    public static string? TryReplace(string file)
    {
        if (OperatingSystem.IsWindows())
        {
            return "Windows cannot replace an open file.";
        }

        try
        {
            WarehouseDraft.Write(file, draft => Copy(file, draft));
            return null;
        }
        catch (Exception error) when (error is UnauthorizedAccessException or Win32Exception || (error is IOException && !IsDiskFull(error)))
        {
            return error.Message;
        }
    }

    /// <summary>
    /// With cp, which keeps the owner, group and access lists, as .NET cannot. Also, closing the file in this process would
    /// release our lock on it.
    /// </summary>
    private static void Copy(string file, string draft)
    {
        var start = new ProcessStartInfo("cp", ["-p", file, draft]) { RedirectStandardError = true, Environment = { ["LC_ALL"] = "C" } };
        using var process = Process.Start(start)!;
        var complaint = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new IOException($"The copy failed: {complaint.Trim()}");
        }

        // The copy is about to be the only one, so it must outlast a power cut.
        using var written = new FileStream(draft, FileMode.Open, FileAccess.Write);
        written.Flush(flushToDisk: true);
    }

    private static bool IsDiskFull(Exception error) =>
        error.Message.Contains("No space left", StringComparison.Ordinal)
        || error.Message.Contains("quota exceeded", StringComparison.Ordinal);
}
