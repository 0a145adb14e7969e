using System.Collections.Concurrent;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;

namespace AdsPipeline.Engine.Fetching;

/// <summary>
/// The checksums of large local files from the last run, each of which holds while its file's <see cref="ChangeStamp"/>
/// does. Any other file is read in full on every run. Thread-safe.
/// </summary>
internal sealed class KnownChecksums
{
    public const long LeastBytes = 1 << 20;

    // Writes within one tick of the clock share a stamp. So do those to mapped memory, until Linux writes the page
    // to disk, which takes about half a minute.
    public static readonly TimeSpan LeastAge = TimeSpan.FromMinutes(1);

    private readonly string path;
    private readonly TimeProvider clock;
    private readonly Dictionary<string, string> before = [];
    private readonly ConcurrentDictionary<string, string> now = [];

    /// <param name="isForgotten">Whether to read every file all the same.</param>
    public KnownChecksums(OutputFolder output, TimeProvider clock, bool isForgotten = false)
    {
        path = FileIn(output);
        this.clock = clock;
        foreach (var line in File.Exists(path) && !isForgotten ? File.ReadAllLines(path) : [])
        {
            if (line.Split(' ') is [var stamp, var sha256, _] && line == Line(stamp, sha256))
            {
                before[stamp] = sha256;
            }
        }
    }

    /// <summary>Reads a file for its checksum.</summary>
    public Func<string, string> Read { get; init; } = SourceFile.Sha256Of;

    public static string FileIn(OutputFolder output) => Path.Combine(output.Units, "checksums.txt");

    public string Sha256Of(string file)
    {
        if (new FileInfo(file).Length < LeastBytes || ChangeStamp.Of(file) is not { } stamp)
        {
            return Read(file);
        }

        var isAtRest = clock.GetUtcNow() - stamp.ChangedAt >= LeastAge;
        var sha256 = before.GetValueOrDefault(stamp.Text) ?? Read(file);
        if (isAtRest && ChangeStamp.Of(file) == stamp)
        {
            now[stamp.Text] = sha256;
        }

        return sha256;
    }

    /// <summary>Call only while holding the output folder's lock.</summary>
    public void Save()
    {
        if (now.Count != before.Count || now.Any(entry => before.GetValueOrDefault(entry.Key) != entry.Value))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var lines = now.Select(entry => Line(entry.Key, entry.Value)).Order(StringComparer.Ordinal);
            DraftFile.Write(path, draft => File.WriteAllLines(draft, lines));
        }
    }

    /// <summary>It ends with its own hash, so that a damaged line is not believed.</summary>
    private static string Line(string stamp, string sha256) => $"{stamp} {sha256} {ContentHash.OfParts([stamp, sha256])}";
}
