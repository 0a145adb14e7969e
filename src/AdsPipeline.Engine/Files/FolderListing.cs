using System.IO.Enumeration;

namespace AdsPipeline.Engine.Files;

/// <summary>Every file and folder under OUT that a run might read, each with a mark that changes when it does.</summary>
internal sealed class FolderListing
{
    /// <summary>Beyond this, listing would take longer than what it saves.</summary>
    private const int MostEntries = 200_000;

    private const int MostBytesHashed = 1 << 18;

    private readonly Dictionary<string, string> marks = [];

    /// <summary>Of all names and marks.</summary>
    public string Hash => ContentHash.OfParts(marks.Select(entry => $"{entry.Key} {entry.Value}"));

    /// <summary>Null if it is too long, has a link that may lead anywhere, or cannot be read.</summary>
    /// <param name="skipped">Full paths of files and folders to leave out.</param>
    public static FolderListing? Of(OutputFolder output, IReadOnlySet<string> skipped)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0, IgnoreInaccessible = false };
        var entries = new FileSystemEnumerable<Entry>(output.Root, Describe, options)
        {
            ShouldRecursePredicate = (ref entry) => !skipped.Contains(entry.ToFullPath()),
        };
        var listing = new FolderListing();
        try
        {
            foreach (var entry in entries.Where(entry => !skipped.Contains(entry.Path)))
            {
                if (entry.IsLink || listing.marks.Count == MostEntries)
                {
                    return null;
                }

                listing.marks[entry.Path] = entry.IsFolder ? "" : MarkOf(entry.Path, output);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        return listing;
    }

    /// <summary>The full paths of the files that came, went or changed.</summary>
    public IEnumerable<string> ChangedSince(FolderListing earlier) =>
        marks.Keys.Union(earlier.marks.Keys).Where(path => marks.GetValueOrDefault(path, "") != earlier.marks.GetValueOrDefault(path, ""));

    private static Entry Describe(ref FileSystemEntry entry) =>
        new(entry.ToFullPath(), entry.IsDirectory, entry.Attributes.HasFlag(FileAttributes.ReparsePoint));

    /// <summary>Without the kernel's stamp it is as strict as a run is: a small file counts by content, and a large one by size and time.</summary>
    private static string MarkOf(string path, OutputFolder output)
    {
        if (ChangeStamp.Of(path) is { } stamp)
        {
            return stamp.Text;
        }

        // Closing the database's file would release the lock of any connection in this process.
        var file = new FileInfo(path);
        var isHashed = file.Length is > 0 and <= MostBytesHashed && !path.StartsWith(output.Database, StringComparison.Ordinal);
        return $"{file.Length} {file.LastWriteTimeUtc.Ticks} {(isHashed ? ContentHash.OfFile(path) : "")}";
    }

    private sealed record Entry(string Path, bool IsFolder, bool IsLink);
}
