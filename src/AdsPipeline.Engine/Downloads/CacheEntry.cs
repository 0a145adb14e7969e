using System.Security.Cryptography;
using System.Text;

namespace AdsPipeline.Engine.Downloads;

/// <summary>The record of one downloaded edition.</summary>
/// <param name="Url">Without credentials.</param>
/// <param name="WrittenAt">The file's modification time, which shows cheaply that it has not been touched.</param>
internal sealed record Edition(
    string Url, string Name, string Sha256, long Bytes, DateTimeOffset RetrievedAt, DateTime WrittenAt, Validators Validators);

/// <summary>
/// Everything kept for one address: a folder and a record for each edition, named by its checksum,
/// current.json for the edition in use, and an unfinished transfer.
/// </summary>
internal sealed class CacheEntry(string folder)
{
    private const int KeyLength = 16;

    public PartialFile Partial => new(Path.Combine(folder, "partial"));

    /// <summary>Where a service's pages wait until all have been read.</summary>
    public string PagesFolder => Path.Combine(folder, "pages");

    private string CurrentRecord => Path.Combine(folder, "current.json");

    /// <summary>A changed password keeps its entry. A changed query does not, since the query may be what names the file.</summary>
    public static CacheEntry For(string cacheFolder, Uri url, string? part = null)
    {
        var address = url.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped) + (part is null ? "" : $" {part}");
        return new(Path.Combine(cacheFolder, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(address)))[..KeyLength]));
    }

    public static string Checksum(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>The edition with this checksum, or else the current one; null if it is absent or damaged.</summary>
    public Edition? Find(string? sha256 = null)
    {
        var edition = Load(sha256 is null ? CurrentRecord : RecordOf(sha256));
        return edition is not null && (sha256 is null || edition.Sha256 == sha256) && IsIntact(edition) ? edition : null;
    }

    public Download ToDownload(Edition edition, bool fromCache) =>
        new(PathOf(edition), edition.Sha256, edition.Bytes, edition.RetrievedAt, fromCache);

    /// <summary>Moves a finished transfer into the cache and makes it the current edition.</summary>
    public Edition Keep(Edition edition)
    {
        if (Find(edition.Sha256) is { } known)
        {
            edition = known with { Validators = edition.Validators };
        }
        else
        {
            var path = PathOf(edition);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.Move(Partial.Path, path, overwrite: true);
            edition = edition with { WrittenAt = File.GetLastWriteTimeUtc(path) };
        }

        Partial.Discard();
        Json.Save(RecordOf(edition.Sha256), edition);
        MakeCurrent(edition);
        return edition;
    }

    public void MakeCurrent(Edition edition)
    {
        if (Load(CurrentRecord) != edition)
        {
            Json.Save(CurrentRecord, edition);
        }
    }

    public void DiscardPages()
    {
        if (Directory.Exists(PagesFolder))
        {
            Directory.Delete(PagesFolder, recursive: true);
        }
    }

    /// <summary>The files and folders that the editions with these checksums do not need.</summary>
    public IEnumerable<string> AllBut(IReadOnlySet<string> checksums)
    {
        string[] current = Load(CurrentRecord) is { } edition && checksums.Contains(edition.Sha256) ? [CurrentRecord] : [];
        return Directory.GetFileSystemEntries(folder)
            .Except([.. current, .. checksums.Select(RecordOf), .. checksums.Select(FolderOf)])
            .Order(StringComparer.Ordinal);
    }

    private static Edition? Load(string record) =>
        Json.TryLoad<Edition>(record) is { Name: not null, Sha256: not null, Validators: not null } edition ? edition : null;

    private bool IsIntact(Edition edition)
    {
        var file = new FileInfo(PathOf(edition));
        return file.Exists && file.Length == edition.Bytes
            && (file.LastWriteTimeUtc == edition.WrittenAt || Checksum(file.FullName) == edition.Sha256);
    }

    private string PathOf(Edition edition) => Path.Combine(FolderOf(edition.Sha256), edition.Name);

    private string FolderOf(string sha256) => Path.Combine(folder, string.Concat(sha256.Where(char.IsAsciiHexDigit).Take(KeyLength)));

    private string RecordOf(string sha256) => FolderOf(sha256) + ".json";
}
