using System.Diagnostics;

namespace AdsPipeline.Engine.Files;

/// <summary>The layout of OUT.</summary>
internal sealed record OutputFolder(string Root)
{
    public string Database => Path.Combine(Root, "ads.duckdb");

    public string Units => Path.Combine(Root, "units");

    public string Downloads => Path.Combine(Root, "downloads");

    public string Worker => Path.Combine(Root, "worker");

    /// <summary>Unfinished work. Whatever is here when a run starts was left by one that was killed.</summary>
    public string Scratch => Path.Combine(Units, ".scratch");

    public string StateFile => Path.Combine(Root, "state.json");

    public string LockFile => Path.Combine(Root, ".lock");

    /// <summary>Keeps other runs out until it is disposed. The system releases it if the process dies.</summary>
    public IDisposable Lock(TimeSpan wait, CancellationToken cancellation)
    {
        try
        {
            Directory.CreateDirectory(Root);
        }
        catch (Exception error) when (error is UnauthorizedAccessException || (error is IOException && !IsDiskFull(error)))
        {
            throw new InputException($"{Root}: cannot be the output folder: {error.Message} Choose another with --output.", error);
        }

        for (var waited = Stopwatch.StartNew(); ; cancellation.WaitHandle.WaitOne(100))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return new FileStream(LockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException error) when (IsHeld(error))
            {
                if (waited.Elapsed >= wait)
                {
                    throw new TryLaterException(
                        $"Another run is using {Root}, and still was after {wait.TotalSeconds:0} s. Try again when it ends.", error);
                }
            }
        }
    }

    // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows.
    private static bool IsHeld(IOException error) => (error.HResult & 0xFFFF) is 11 or 35 or 32;

    // ENOSPC, and its Windows twin.
    private static bool IsDiskFull(Exception error) => (error.HResult & 0xFFFF) is 28 or 112;
}
