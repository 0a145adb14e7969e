using AdsPipeline.Engine.Files;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// The files of a change to OUT, which wait under OUT/.publishing for the database to commit. Every step can be repeated after a kill.
/// The caller holds the output folder's lock.
/// </summary>
internal sealed class PendingFiles(OutputFolder output)
{
    private readonly string folder = Path.Combine(output.Root, ".publishing");

    /// <summary>The change whose files are all drafted, or null.</summary>
    public string? ChangeId => Json.TryLoad<Journal>(JournalFile)?.ChangeId;

    private string JournalFile => Path.Combine(folder, "change.json");

    private string Incoming => Path.Combine(folder, "new");

    /// <summary>Where to write the file that is to have this path under OUT.</summary>
    public string DraftOf(string name) => WithFolder(Path.Combine(Incoming, name));

    /// <summary>Does all that could fail, so that after the commit only renames are left.</summary>
    /// <param name="removed">The files that go with the change.</param>
    public void Prepare(string changeId, IReadOnlyCollection<string> removed)
    {
        Directory.CreateDirectory(folder);
        Json.Save(JournalFile, new Journal(changeId, [.. removed]));
        var targets = Drafts().ConvertAll(Target);
        foreach (var target in targets)
        {
            if (Directory.Exists(WithFolder(target)))
            {
                throw new InputException($"{target}: is a folder, and the pipeline needs that name for a file. Move it and run again.");
            }
        }

        if (OperatingSystem.IsWindows())
        {
            targets.Concat(removed.Select(Target)).Where(File.Exists).ToList().ForEach(RequireClosed);
        }
    }

    /// <summary>Puts the new files in place if the database took the change, and otherwise discards them.</summary>
    public void Finish(bool isCommitted)
    {
        var drafts = Drafts();
        var removed = isCommitted ? Json.TryLoad<Journal>(JournalFile)?.Removed ?? [] : [];
        foreach (var name in isCommitted ? drafts : [])
        {
            Rename.File(Path.Combine(Incoming, name), WithFolder(Target(name)));
        }

        foreach (var target in removed.Select(Target).Where(File.Exists))
        {
            Rename.Patiently(() => File.Delete(target));
        }

        foreach (var name in isCommitted ? removed : drafts)
        {
            RemoveEmptyFoldersAbove(name);
        }

        File.Delete(JournalFile);
        Clear();
    }

    /// <summary>Only while there is no <see cref="ChangeId"/>.</summary>
    public void Clear()
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string WithFolder(string file)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        return file;
    }

    private static void RequireClosed(string file)
    {
        try
        {
            Rename.Patiently(() => File.Open(file, FileMode.Open, FileAccess.Read, FileShare.None).Dispose());
        }
        catch (IOException error) when (Rename.MayBeOpenElsewhere(error))
        {
            throw new TryLaterException($"{file} is open in another program. Close it there and try again; all work is kept.", error);
        }
    }

    private List<string> Drafts() => Directory.Exists(Incoming)
        ? [.. Directory.GetFiles(Incoming, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(Incoming, file))]
        : [];

    private string Target(string name) => Path.Combine(output.Root, name);

    private void RemoveEmptyFoldersAbove(string name)
    {
        for (var parent = Path.GetDirectoryName(name); !string.IsNullOrEmpty(parent); parent = Path.GetDirectoryName(parent))
        {
            if (new DirectoryInfo(Target(parent)) is not { Exists: true, LinkTarget: null } real || real.EnumerateFileSystemInfos().Any())
            {
                return;
            }

            real.Delete();
        }
    }

    private sealed record Journal(string ChangeId, List<string> Removed);
}
