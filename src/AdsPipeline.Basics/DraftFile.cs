namespace AdsPipeline;

/// <summary>
/// The one way to replace a file: it is written under another name, and renamed when whole.
/// Disposing an uncommitted draft removes it, so a failure leaves the old file alone.
/// </summary>
internal sealed class DraftFile : IDisposable
{
    /// <param name="folder">Where the draft is written, on the target's file system; beside the target by default.</param>
    public DraftFile(string target, string? folder = null)
    {
        Target = target;

        // The ending is kept, because GDAL chooses a format by it.
        var name = $".{Guid.NewGuid():N}.partial{System.IO.Path.GetExtension(target)}";
        Path = System.IO.Path.Combine(folder ?? TargetFolder, name);
    }

    public string Target { get; }

    /// <summary>Where to write.</summary>
    public string Path { get; }

    private string TargetFolder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Target))!;

    /// <summary>Calls <paramref name="write"/> with a draft's path, and commits it.</summary>
    public static void Write(string target, Action<string> write, string? folder = null)
    {
        using var draft = new DraftFile(target, folder);
        write(draft.Path);
        draft.Commit();
    }

    public void Commit()
    {
        Directory.CreateDirectory(TargetFolder);
        Rename.File(Path, Target);
    }

    public void Dispose()
    {
        if (File.Exists(Path))
        {
            File.Delete(Path);
        }
    }
}
