using System.Text.Json;
using AdsPipeline.Engine.Files;

namespace AdsPipeline.Engine.Units;

/// <summary>
/// The results under OUT/units, one folder for each key. A folder is written elsewhere and then renamed, so it is whole or absent,
/// and several processes can fill one store. Thread-safe.
/// </summary>
internal sealed class UnitStore(OutputFolder output)
{
    public const string ManifestName = "unit.json";

    /// <summary>The unit's result, or null if there is none or it is damaged.</summary>
    public UnitResult? Find(KeyedUnit unit) => Load(FolderOf(unit)) is { } result && IsWhole(result)
        ? result with { WritePassingFilesAgain = () => WritePassingFiles(unit) }
        : null;

    public bool IsDamaged(KeyedUnit unit) => Directory.Exists(FolderOf(unit)) && Find(unit) is null;

    /// <summary>The result under another key that was last published, or else last computed.</summary>
    public UnitResult? FindEarlier(KeyedUnit unit, string? publishedKey)
    {
        var editions = new DirectoryInfo(Path.GetDirectoryName(FolderOf(unit))!);
        return (editions.Exists ? editions.GetDirectories() : [])
            .OrderByDescending(edition => edition.Name == publishedKey).ThenByDescending(edition => edition.LastWriteTimeUtc)
            .Select(edition => Load(edition.FullName)).FirstOrDefault(result => result is not null);
    }

    public string FolderOf(KeyedUnit unit) => Path.Combine(output.Units, unit.Stage.Name, Names.ForFile(unit.Unit.Name), unit.Key);

    public UnitResult Compute(KeyedUnit unit, ParallelOptions parallel)
    {
        var scratch = Path.Combine(output.Scratch, $"{Guid.NewGuid():N}");
        var draft = Directory.CreateDirectory(Path.Combine(scratch, "result")).FullName;
        try
        {
            var context = new UnitContext(unit.Stage, draft, scratch, parallel);
            unit.Unit.Work(context);
            var files = new SortedDictionary<string, FileStamp>(StringComparer.Ordinal);
            foreach (var path in Directory.EnumerateFiles(draft, "*", SearchOption.AllDirectories))
            {
                files[Path.GetRelativePath(draft, path).Replace('\\', '/')] = FileStamp.Of(path);
            }

            var manifest = new UnitManifest(
                unit.Stage.Name, unit.Unit.Name, unit.Unit.Year, unit.Parts, files, context.Values, context.Warnings,
                [.. context.PassingFiles]);
            var json = Json.Write(manifest);
            File.WriteAllLines(Path.Combine(draft, ManifestName), [json, ContentHash.OfText(json)]);

            var folder = FolderOf(unit);
            Directory.CreateDirectory(Path.GetDirectoryName(folder)!);
            if (Directory.Exists(folder))
            {
                Rename.Folder(folder, Path.Combine(scratch, "replaced"));
            }

            Rename.Folder(draft, folder);
            return new UnitResult(manifest, folder) { IsFresh = true };
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    /// <summary>Call only while holding the output folder's lock.</summary>
    public void ClearScratch()
    {
        if (Directory.Exists(output.Scratch))
        {
            Directory.Delete(output.Scratch, recursive: true);
        }
    }

    /// <summary>A stored result, without checking its files; null if its manifest is missing or damaged.</summary>
    public static UnitResult? Load(string folder)
    {
        var path = Path.Combine(folder, ManifestName);
        try
        {
            return File.Exists(path) && File.ReadAllLines(path) is [var json, var hash] && hash == ContentHash.OfText(json)
                ? new UnitResult(Json.Read<UnitManifest>(json), folder)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>A large file with its old size and time is hashed again only when it is used, so that an idle run reads little.</summary>
    private static bool IsWhole(UnitResult result) => result.Manifest.Files.All(file =>
    {
        var path = Path.Combine(result.Folder, file.Key);
        return File.Exists(path)
            ? (file.Value.Bytes > 1 << 18 && file.Value.LooksLike(path)) || result.IsIntact(file.Key)
            : SpareFiles.CanBringBack(result, file.Key);
    });

    /// <summary>On the thread of the unit that needs them. The other files stay, since they may be being read.</summary>
    private void WritePassingFiles(KeyedUnit unit)
    {
        var scratch = Path.Combine(output.Scratch, $"{Guid.NewGuid():N}");
        var draft = Directory.CreateDirectory(Path.Combine(scratch, "result")).FullName;
        try
        {
            var context = new UnitContext(unit.Stage, draft, scratch, new ParallelOptions { MaxDegreeOfParallelism = 1 });
            unit.Unit.Work(context);
            foreach (var name in context.PassingFiles.Where(name => !File.Exists(Path.Combine(FolderOf(unit), name))))
            {
                Rename.File(Path.Combine(draft, name), Path.Combine(FolderOf(unit), name));
            }
        }
        finally
        {
            Directory.Delete(scratch, recursive: true);
        }
    }
}
