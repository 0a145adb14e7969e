using AdsPipeline.Engine.Downloads;
using AdsPipeline.Engine.Fetching;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Publishing;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Operations;

/// <summary>A file or folder under OUT that neither the published results nor the next run need.</summary>
internal sealed record Leftover(string Path)
{
    public bool IsFolder { get; } = Directory.Exists(Path);

    public long Bytes { get; } = Directory.Exists(Path)
        ? new DirectoryInfo(Path).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length)
        : new FileInfo(Path).Length;

    /// <summary>Also removes the folder that held it, if that is now empty.</summary>
    public void Delete()
    {
        if (IsFolder)
        {
            Directory.Delete(Path, recursive: true);
        }
        else
        {
            File.Delete(Path);
        }

        if (Directory.GetParent(Path) is { } parent && !parent.EnumerateFileSystemInfos().Any())
        {
            parent.Delete();
        }
    }
}

/// <summary>Finds leftovers. The caller holds the output folder's lock.</summary>
internal static class Pruning
{
    /// <summary>Results that were not published, except those newer than the last publish, which a failed run left for the next.</summary>
    public static List<Leftover> UnusedWork(OutputFolder output)
    {
        OutputChange.Settle(output, WarehouseFile.DefaultWait, CancellationToken.None);
        var published = PublishedState.Load(output, WarehouseFile.DefaultWait, CancellationToken.None).Units.Values.ToHashSet();
        var lastPublish = File.GetLastWriteTimeUtc(Path.Combine(output.Root, "tables", "pipeline_run.parquet"));
        var results = Folders(output.Units).Where(stage => stage != output.Scratch).SelectMany(Folders).SelectMany(Folders);
        var unused = results.Where(result => published.Count > 0 && IsHash(result) && !published.Contains(Path.GetFileName(result))
            && File.GetLastWriteTimeUtc(Path.Combine(result, "unit.json")) <= lastPublish);
        return [.. unused.Concat(Directory.Exists(output.Scratch) ? [output.Scratch] : []).Select(path => new Leftover(path))];
    }

    /// <summary>Downloads that the published results did not read, and that the configuration would not use now.</summary>
    public static List<Leftover> EarlierEditions(RunRequest request, SourceFetcher fetcher)
    {
        OutputChange.Settle(request.Output, request.LockWait, CancellationToken.None);
        var needed = PublishedChecksums(request).Concat(fetcher.Downloaded(request).Select(file => file.Sha256)).ToHashSet();
        var unneeded = Folders(request.Output.Downloads).Where(IsHash).SelectMany(entry => new CacheEntry(entry).AllBut(needed));
        return [.. unneeded.Select(path => new Leftover(path))];
    }

    private static IEnumerable<string> PublishedChecksums(RunRequest request)
    {
        var path = request.Output.Database;
        using var database = WarehouseFile.Exists(path) ? WarehouseFile.OpenForReading(path, request.LockWait) : null;
        return database?.HasTable(TableDefinition.Of<SourceFileRow>().Name) == true
            ? database.Rows<SourceFileRow>().Select(file => file.Sha256)
            : [];
    }

    // Whatever else is there, the user put there.
    private static bool IsHash(string path) => Path.GetFileName(path) is { Length: >= 16 } name && name.All(char.IsAsciiHexDigitLower);

    private static IEnumerable<string> Folders(string parent) =>
        Directory.Exists(parent) ? Directory.GetDirectories(parent).Order(StringComparer.Ordinal) : [];
}
