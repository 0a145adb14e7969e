using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Engine.Publishing;

/// <summary>
/// Puts exports, rasters and the report under OUT. All are written aside first, so a full disk stops the run before anything is replaced,
/// and each then takes its place by a rename.
/// </summary>
internal sealed class FilePublisher(OutputFolder output, OutputState state, bool force)
{
    private readonly Dictionary<string, PublishedFile> wanted = [];
    private readonly List<DraftFile> drafts = [];

    /// <summary>Calls <paramref name="write"/> with a path unless the published file already has this content. Thread-safe.</summary>
    public void Prepare(string name, string stage, string content, Action<string> write)
    {
        var isCurrent = state.Files.TryGetValue(name, out var file) && !force && file.Stamp.Hash == content
            && file.Stamp.LooksLike(Path.Combine(output.Root, name));
        var draft = new DraftFile(Path.Combine(output.Root, name), output.Scratch);
        if (!isCurrent)
        {
            Directory.CreateDirectory(output.Scratch);
            write(draft.Path);
        }

        lock (wanted)
        {
            wanted.Add(name, isCurrent ? file! : new PublishedFile(stage, FileStamp.Of(draft.Path, content)));
            drafts.AddRange(isCurrent ? [] : [draft]);
        }
    }

    /// <summary>
    /// Moves the new files in, removes those that the replaced stages no longer make, and returns all that are now published.
    /// </summary>
    public Dictionary<string, PublishedFile> Commit(IReadOnlySet<string> replacedStages)
    {
        drafts.ForEach(draft => draft.Commit());

        foreach (var (name, file) in state.Files.Where(file => !wanted.ContainsKey(file.Key)))
        {
            var path = Path.Combine(output.Root, name);
            if (!replacedStages.Contains(file.Stage))
            {
                wanted[name] = file;
            }
            else if (file.Stamp.LooksLike(path))
            {
                File.Delete(path);
            }
        }

        return wanted.OrderBy(file => file.Key, StringComparer.Ordinal).ToDictionary();
    }
}
