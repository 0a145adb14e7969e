using System.Collections.Concurrent;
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
    IReadOnlyDictionary<string, FileStamp> Files, IReadOnlyDictionary<string, string> Values, IReadOnlyList<string> Warnings);

/// <summary>
/// A finished unit. Its hash is of its content, so a unit that is computed again with the same outcome disturbs nothing after it.
/// </summary>
internal sealed record UnitResult(UnitManifest Manifest, string Folder) : IUnitInput
{
    public const string PublishedPrefix = "publish/";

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

    /// <summary>The files that it publishes, by their paths under OUT.</summary>
    public IEnumerable<KeyValuePair<string, FileStamp>> PublishedFiles =>
        from file in Manifest.Files
        where file.Key.StartsWith(PublishedPrefix, StringComparison.Ordinal)
        select KeyValuePair.Create(file.Key[PublishedPrefix.Length..], file.Value);

    public static string TablePath(TableDefinition table) => $"tables/{table.Name}.parquet";

    /// <summary>The full path of a file that the unit wrote with <see cref="UnitContext.File"/>, or null.</summary>
    public string? File(string name) =>
        !Manifest.Files.ContainsKey(name) ? null : IsIntact(name) ? Path.Combine(Folder, name) : throw new DamagedWorkException(this);

    public bool IsIntact(string name) => IsFresh || intact.GetOrAdd(name, _ =>
        Path.Combine(Folder, name) is var path && System.IO.File.Exists(path) && ContentHash.OfFile(path) == Manifest.Files[name].Hash);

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
}

/// <summary>A stored file turned out damaged when it was about to be used.</summary>
internal sealed class DamagedWorkException(UnitResult result) : IOException($"A work file of {result.Label} in {result.Folder} is damaged.")
{
    public UnitResult Result => result;
}

internal sealed record UnitInput(string Label, string Hash, bool IsStale) : IUnitInput;
