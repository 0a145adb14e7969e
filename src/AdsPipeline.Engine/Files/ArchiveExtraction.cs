using System.Text;
using AdsPipeline.Engine.Compression;

namespace AdsPipeline.Engine.Files;

/// <summary>
/// Unpacks archives of every kind within one set of limits. GDAL could read some in place, but would not notice a
/// damaged member, seeks slowly in them, and misses a shapefile's parts when their letter case differs.
/// Names are written in lower case for that reason.
/// </summary>
internal sealed class ArchiveExtraction
{
    public const int MaxEntries = 100_000;
    public const long MaxBytes = 200L << 30;

    // Deflate reaches 1,030 to 1 only on constant data; the sparsest real tables and rasters stay under 300.
    public const int MaxRatio = 500;

    private const int MaxPathLength = 1000;
    private const int MaxNameBytes = 250;
    private const long AlwaysAllowedBytes = 64 << 20;

    private long bytesLeft = -1;

    /// <summary>Each unpacked path, file or folder, with the name that it has in the archive.</summary>
    public Dictionary<string, string> OriginalNames { get; } = [];

    /// <summary>Archives inside the first one count against its limits.</summary>
    /// <param name="name">What messages call it.</param>
    public void Extract(string path, string name, string folder)
    {
        if (bytesLeft < 0)
        {
            bytesLeft = Math.Clamp(new FileInfo(path).Length * MaxRatio, AlwaysAllowedBytes, MaxBytes);
        }

        Directory.CreateDirectory(folder);
        var archive = new PackedFile(path, name);
        if (archive.HoldsOneStream)
        {
            ExtractStream(archive, folder);
        }
        else
        {
            ExtractMembers(archive, folder);
        }
    }

    private static InputException TooLarge(string name, string size) => new(
        $"{name}: would expand to {size}. The limits are {MaxRatio} times its size, "
        + $"{MaxBytes >> 30} GB and {MaxEntries:N0} files. If it is real, unpack it yourself and name the files in it.");

    /// <summary>Gzip, bzip2 and xz hold one file, which is often a tar, and do not say how long it is.</summary>
    private void ExtractStream(PackedFile archive, string folder)
    {
        var expanded = folder + ".expanded";
        var length = archive.Expand(expanded, bytesLeft);
        if (length > bytesLeft)
        {
            throw TooLarge(archive.Name, $"over {bytesLeft / 1e6:N0} MB");
        }

        if (archive.InnerName.EndsWith(".tar", StringComparison.OrdinalIgnoreCase) || FileSignature.PackingOf(expanded) == Packing.Tar)
        {
            ExtractMembers(new PackedFile(expanded, archive.Name, Packing.Tar), folder);
            File.Delete(expanded);
            return;
        }

        bytesLeft -= length;
        var target = Path.Combine(folder, archive.InnerName.ToLowerInvariant());
        OriginalNames[target] = $"{archive.Name}/{archive.InnerName}";
        File.Move(expanded, target);
    }

    private void ExtractMembers(PackedFile archive, string folder)
    {
        var lengths = archive.Members(withContent: false).Select(member => member.Length).Take(2 * MaxEntries).ToList();
        var declared = lengths.Sum(length => (double)length);
        if (OriginalNames.Count + lengths.Count > MaxEntries || declared > bytesLeft)
        {
            throw TooLarge(archive.Name, $"{declared / 1e6:N0} MB in {lengths.Count:N0} files");
        }

        bytesLeft -= (long)declared;
        foreach (var member in archive.Members(withContent: true))
        {
            if (TargetOf(member, archive, folder) is { } target)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                archive.Extract(member, target);
            }
        }
    }

    /// <summary>Null for a member that is not unpacked.</summary>
    private string? TargetOf(ArchiveMember member, PackedFile archive, string folder)
    {
        var name = archive.Name;
        var parts = member.Name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToArray();
        if (member.Name is ['/' or '\\', _, ..] || parts.Any(part => part == ".." || part.AsSpan().ContainsAny(':', '\0')))
        {
            throw new InputException(
                $"{name}: its entry '{member.Name}' points outside the archive's folder. Get a clean copy, or pack its files again.");
        }

        // A KMZ's pictures are icons and legends, which must not pass for rasters.
        var isDecoration = DataFiles.IsKmz(archive.Path) && !member.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase);
        if (parts.Length == 0 || member.Name[^1] is '/' or '\\' || parts.Any(LocalPaths.IsLitter) || isDecoration)
        {
            return null;
        }

        if (member.IsLink)
        {
            return !DataFiles.MayMatter(member.Name) ? null : throw new InputException(
                $"{name}: its entry '{member.Name}' is a link, and links are not followed. "
                + "Pack the file itself, as `tar --dereference --hard-dereference` does.");
        }

        if (member.Name.Length > MaxPathLength || parts.Any(part => Encoding.UTF8.GetByteCount(part) > MaxNameBytes))
        {
            throw new InputException($"{name}: an entry's name is too long to unpack ({member.Name[..60]}...). Pack its files again.");
        }

        var path = folder;
        foreach (var (depth, part) in parts.Index())
        {
            var clashes = File.Exists(path);
            path = Path.Combine(path, part.ToLowerInvariant());
            var isNew = OriginalNames.TryAdd(path, $"{name}/{string.Join('/', parts[..(depth + 1)])}");
            if (clashes || (!isNew && depth == parts.Length - 1))
            {
                throw new InputException($"{name}: holds '{member.Name}' twice. Remove one and pack it again.");
            }
        }

        return path;
    }
}
