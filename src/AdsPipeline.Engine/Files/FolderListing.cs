namespace AdsPipeline.Engine.Files;

/// <summary>Every file and folder under OUT that a run might read, each with a mark that changes when it does. Links are followed.</summary>
internal sealed class FolderListing(OutputFolder output)
{
    /// <summary>Beyond this, listing would take longer than what it saves.</summary>
    private const int MostEntries = 100_000;

    private const int MostBytesHashed = 1 << 18;

    private readonly Dictionary<string, string> marks = [];

    /// <summary>Of all names and marks.</summary>
    public string Hash => ContentHash.OfParts(marks.Keys.Order(StringComparer.Ordinal).Select(path => $"{path} {marks[path]}"));

    /// <summary>Null if it is too long, or cannot be read.</summary>
    /// <param name="skipped">Full paths of files and folders to leave out.</param>
    public static FolderListing? Of(OutputFolder output, HashSet<string> skipped)
    {
        var listing = new FolderListing(output);
        var options = new EnumerationOptions { AttributesToSkip = 0, IgnoreInaccessible = false };
        try
        {
            var folders = new Stack<DirectoryInfo>([new(output.Root)]);
            while (listing.marks.Count <= MostEntries && folders.TryPop(out var folder))
            {
                foreach (var entry in folder.EnumerateFileSystemInfos("*", options).Where(entry => !skipped.Contains(entry.FullName)))
                {
                    listing.marks[entry.FullName] = entry is DirectoryInfo ? "" : listing.MarkOf(entry.FullName);
                    if (entry is DirectoryInfo inner)
                    {
                        folders.Push(inner);
                    }
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        return listing.marks.Count <= MostEntries ? listing : null;
    }

    /// <summary>The full paths of the files that came, went or changed.</summary>
    public IEnumerable<string> ChangedSince(FolderListing earlier) =>
        marks.Keys.Union(earlier.marks.Keys).Where(path => marks.GetValueOrDefault(path, "") != earlier.marks.GetValueOrDefault(path, ""));

    /// <summary>Takes in that these files were written.</summary>
    public void Renew(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            marks[path] = MarkOf(path);
        }
    }

    /// <summary>Without the kernel's stamp a small file counts by content and a large one by size and time, as in a run.</summary>
    private string MarkOf(string path)
    {
        if (ChangeStamp.Of(path) is { } stamp)
        {
            return stamp.Text;
        }

        // Closing the database's file would release the lock of any connection in this process.
        var file = new FileInfo(WithoutLink(path));
        var isHashed = file.Length is > 0 and <= MostBytesHashed && !path.StartsWith(output.Database, StringComparison.Ordinal);
        return $"{file.Length} {file.LastWriteTimeUtc.Ticks} {(isHashed ? ContentHash.OfFile(path) : "")}";
    }

    private static string WithoutLink(string path) => File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
}
