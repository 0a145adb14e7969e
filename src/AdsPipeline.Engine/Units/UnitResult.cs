using System.Collections.Concurrent;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline.Engine.Units;

internal sealed record FileStamp(string Hash, long Bytes, long ModifiedTicks)
{
    public static FileStamp Of(string path, string? knownHash = null)
    {
        var file = new FileInfo(path);
        return new(knownHash ?? ContentHash.OfFile(path), file.Length, file.LastWriteTimeUtc.Ticks);
    }

    /// <summary>Whether the file has the size and time that it had when it was hashed.</summary>
    public bool LooksLike(string path) =>
        new FileInfo(path) is { Exists: true } file && file.Length == Bytes && file.LastWriteTimeUtc.Ticks == ModifiedTicks;

    /// <summary>Whether the file has this content, whatever its time.</summary>
    public bool HasContentOf(string path) =>
        new FileInfo(path) is { Exists: true } file && file.Length == Bytes && ContentHash.OfFile(path) == Hash;
}

/// <summary>What a unit read and wrote, stored beside its files.</summary>
internal sealed record UnitManifest(
    string Stage, string Unit, int? Year, IReadOnlyDictionary<string, string> Parts,
    IReadOnlyDictionary<string, FileStamp> Files, IReadOnlyDictionary<string, string> Values, IReadOnlyList<string> Warnings,
    IReadOnlyList<string>? PassingFiles = null);

/// <summary>
/// A finished unit. Its hash is of its content, so a unit that is computed again with the same outcome disturbs nothing after it.
/// </summary>
internal sealed record UnitResult(UnitManifest Manifest, string Folder) : IUnitInput
{
    public const string PublishedPrefix = "publish/";
    public const string TablesPrefix = "tables/";

    private readonly Lock bringingBack = new();
    private readonly ConcurrentDictionary<string, bool> intact = new();

    public string Name => Manifest.Unit;

    public int? Year => Manifest.Year;

    public string Label => $"{Manifest.Stage} {Name}";

    public string Hash => field ??= ContentHash.OfParts(
        [.. Manifest.Files.Select(file => $"{file.Key} {file.Value.Hash}"),
            .. Manifest.Values.Select(value => $"{value.Key} {value.Value}"), .. Manifest.Warnings]);

    public bool IsStale { get; init; }

    /// <summary>Whether this process has just written it.</summary>
    public bool IsFresh { get; init; }

    /// <summary>Null where its work is not at hand.</summary>
    public Action? WritePassingFilesAgain { get; init; }

    /// <summary>The files that it publishes, by their paths under OUT.</summary>
    public IEnumerable<KeyValuePair<string, FileStamp>> PublishedFiles =>
        from file in Manifest.Files
        where file.Key.StartsWith(PublishedPrefix, StringComparison.Ordinal)
        select KeyValuePair.Create(file.Key[PublishedPrefix.Length..], file.Value);

    public static string TablePath(TableDefinition table) => $"{TablesPrefix}{table.Name}.parquet";

    /// <summary>The full path of a file that the unit wrote with <see cref="UnitContext.File"/>, or null.</summary>
    public string? File(string name) =>
        !Manifest.Files.ContainsKey(name) ? null : IsIntact(name) ? Path.Combine(Folder, name) : throw new DamagedWorkException(this);

    /// <summary>One of the <see cref="SpareFiles"/> is brought back first.</summary>
    public bool IsIntact(string name) => IsFresh || intact.GetOrAdd(name, Check);

    /// <summary>Its part of a table, wherever that is stored. It is checked as it is copied.</summary>
    public ParquetPart Part(TableDefinition table)
    {
        var name = TablePath(table);
        var path = Path.Combine(Folder, name);
        var bytes = System.IO.File.Exists(path) ? FileSlice.Whole(path) : SpareFiles.InExport(this, name);
        return new(bytes ?? throw new DamagedWorkException(this), Manifest.Files[name].Hash, () => new DamagedWorkException(this));
    }

    /// <summary>The full path of a file that the unit wrote with <see cref="UnitContext.PublishedFile"/>, or null.</summary>
    public string? PublishedFile(string pathUnderOutput) => File(PublishedPrefix + pathUnderOutput);

    public List<TRow> Rows<TRow>() => File(TablePath(TableDefinition.Of<TRow>())) is { } path ? ParquetFile.Read<TRow>(path) : [];

    public T Get<T>(string name) => Json.Read<T>(Manifest.Values[name]);

    /// <summary>
    /// Only the files whose names start so, as an input: a change to the unit's other files then leaves the reader current.
    /// </summary>
    public IUnitInput Only(string namePrefix) => new UnitInput(
        $"{Label} ({namePrefix})",
        ContentHash.OfParts(Manifest.Files.Where(file => file.Key.StartsWith(namePrefix, StringComparison.Ordinal))
            .Select(file => $"{file.Key} {file.Value.Hash}")),
        IsStale);

    /// <summary>Only the rows of one table, as an input.</summary>
    public IUnitInput Only<TRow>() => Only(TablePath(TableDefinition.Of<TRow>()));

    private bool Check(string name)
    {
        var path = Path.Combine(Folder, name);
        lock (bringingBack)
        {
            if (!System.IO.File.Exists(path))
            {
                SpareFiles.BringBack(this, name);
            }
        }

        return Manifest.Files[name].HasContentOf(path);
    }
}

/// <summary>A stored file turned out damaged when it was about to be used.</summary>
internal sealed class DamagedWorkException(UnitResult result) : IOException($"A work file of {result.Label} in {result.Folder} is damaged.")
{
    public UnitResult Result => result;
}

internal sealed record UnitInput(string Label, string Hash, bool IsStale) : IUnitInput;
