using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace AdsPipeline.Engine.Files;

/// <summary>
/// Unpacks a zip within limits. GDAL could read it in place, but would not notice a damaged member,
/// seeks slowly in it, and misses a shapefile's parts when their letter case differs. Names are written in lower case for that reason.
/// </summary>
internal sealed class ZipExtraction
{
    public const int MaxEntries = 100_000;
    public const long MaxBytes = 200L << 30;

    // Deflate reaches 1,030 to 1 only on constant data; the sparsest real tables and rasters stay under 300.
    public const int MaxRatio = 500;
    private const int MaxPathLength = 1000, MaxNameBytes = 250;
    private const long AlwaysAllowedBytes = 64 << 20;

    private readonly byte[] buffer = new byte[1 << 20];
    private long? bytesLeft;

    /// <summary>Each unpacked path, file or folder, with the name that it has in the archive.</summary>
    public Dictionary<string, string> OriginalNames { get; } = [];

    /// <summary>Archives inside the first one count against its limits.</summary>
    public void Extract(string zip, string name, string folder)
    {
        try
        {
            using var archive = ZipFile.OpenRead(zip);
            bytesLeft ??= Math.Clamp(new FileInfo(zip).Length * MaxRatio, AlwaysAllowedBytes, MaxBytes);
            var declared = archive.Entries.Sum(entry => (double)entry.Length);
            if (OriginalNames.Count + archive.Entries.Count > MaxEntries || declared > bytesLeft)
            {
                throw new InputException(
                    $"{name}: would expand to {declared / 1e6:N0} MB in {archive.Entries.Count:N0} files. "
                    + $"The limits are {MaxRatio} times its size, "
                    + $"{MaxBytes >> 30} GB and {MaxEntries:N0} files. If it is real, unzip it yourself and name the files in it.");
            }

            bytesLeft -= (long)declared;
            Directory.CreateDirectory(folder);
            foreach (var entry in archive.Entries)
            {
                Extract(entry, name, folder);
            }
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{name}: is not a whole zip archive ({error.Message.TrimEnd('.')}). "
                + "It may be cut short or a web page; get it again.", error);
        }
    }

    private void Extract(ZipArchiveEntry entry, string name, string folder)
    {
        var parts = entry.FullName.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToArray();
        if (entry.FullName is ['/' or '\\', _, ..] || parts.Any(part => part == ".." || part.AsSpan().ContainsAny(':', '\0')))
        {
            throw new InputException(
                $"{name}: its entry '{entry.FullName}' points outside the archive's folder. Get a clean copy, or zip its files again.");
        }

        if (parts.Length == 0 || entry.FullName[^1] is '/' or '\\' || parts.Any(LocalPaths.IsLitter))
        {
            return;
        }

        if (entry.FullName.Length > MaxPathLength || parts.Any(part => Encoding.UTF8.GetByteCount(part) > MaxNameBytes))
        {
            throw new InputException($"{name}: an entry's name is too long to unpack ({entry.FullName[..60]}...). Zip its files again.");
        }

        var path = folder;
        foreach (var (depth, part) in parts.Index())
        {
            var clashes = File.Exists(path);
            path = Path.Combine(path, part.ToLowerInvariant());
            if (clashes || (!OriginalNames.TryAdd(path, $"{name}/{string.Join('/', parts[..(depth + 1)])}") && depth == parts.Length - 1))
            {
                throw new InputException($"{name}: holds '{entry.FullName}' twice. Remove one and zip it again.");
            }
        }

        if (entry.IsEncrypted)
        {
            throw new InputException($"{name}: needs a password. Unzip it yourself and name the files in it.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using Stream source = entry.Open(), target = File.Create(path);
        var (checksum, left) = (new Crc32(), entry.Length);
        for (int read; (read = source.Read(buffer)) > 0 && (left -= read) >= 0;)
        {
            checksum.Append(buffer.AsSpan(0, read));
            target.Write(buffer, 0, read);
        }

        if (left != 0 || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"{entry.FullName} fails its checksum");
        }
    }
}
