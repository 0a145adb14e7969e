using System.Formats.Tar;
using System.IO.Compression;
using SharpCompress.Archives.SevenZip;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using OtherZipArchive = SharpCompress.Archives.Zip.ZipArchive;

namespace AdsPipeline.Engine.Compression;

/// <param name="Name">Its path in the archive. A folder's ends with a slash.</param>
/// <param name="Crc32">Null where the format keeps none.</param>
/// <param name="Open">Valid only until the next member is asked for.</param>
internal sealed record ArchiveMember(string Name, long Length, uint? Crc32, Func<Stream> Open)
{
    public bool IsEncrypted { get; init; }

    /// <summary>Whether it only points at another file.</summary>
    public bool IsLink { get; init; }
}

/// <summary>Lists the members of a zip, 7z or tar archive in the order in which they can be read.</summary>
internal static class ArchiveMembers
{
    private const int TarBlock = 512;

    public static IEnumerable<ArchiveMember> Of(string path, Packing packing, bool withContent) => packing switch
    {
        Packing.SevenZip => OfSevenZip(path, withContent),
        Packing.Tar => OfTar(path),
        _ => OfZip(path),
    };

    /// <summary>The content of a gzip, bzip2 or xz file.</summary>
    public static Stream Decompress(Stream file, Packing packing) => packing switch
    {
        Packing.Gzip => new GZipStream(file, CompressionMode.Decompress),
        // Parallel compressors write several streams one after another.
        Packing.Bzip2 => new BZip2Stream(file, SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true),
        _ => new XZStream(file),
    };

    private static IEnumerable<ArchiveMember> OfZip(string path)
    {
        using var zip = ZipFile.OpenRead(path);
        OtherZipArchive? other = null;
        Stream Open(int index)
        {
            try
            {
                return zip.Entries[index].Open();
            }
            catch (InvalidDataException)
            {
                // .NET's own reader is the faster, but knows only deflate, and not bzip2, LZMA or PPMd.
                other ??= OtherZipArchive.Open(path);
                return other.Entries.ElementAt(index).OpenEntryStream();
            }
        }

        try
        {
            foreach (var (index, entry) in zip.Entries.Index())
            {
                yield return new(entry.FullName, entry.Length, entry.Crc32, () => Open(index)) { IsEncrypted = entry.IsEncrypted };
            }
        }
        finally
        {
            other?.Dispose();
        }
    }

    private static IEnumerable<ArchiveMember> OfSevenZip(string path, bool withContent)
    {
        using var archive = SevenZipArchive.Open(path);
        static ArchiveMember Member(SharpCompress.Common.IEntry entry, Func<Stream> open) =>
            new($"{entry.Key}{(entry.IsDirectory ? "/" : "")}", entry.Size, entry.Crc == 0 ? null : (uint)entry.Crc, open);

        if (!withContent)
        {
            foreach (var entry in archive.Entries)
            {
                yield return Member(entry, () => Stream.Null);
            }

            yield break;
        }

        // Members are usually compressed as one stream, so opening each by itself would decompress all those before it.
        using var reader = archive.ExtractAllEntries();
        while (reader.MoveToNextEntry())
        {
            yield return Member(reader.Entry, () => reader.Entry.Size == 0 ? Stream.Null : reader.OpenEntryStream());
        }
    }

    private static IEnumerable<ArchiveMember> OfTar(string path)
    {
        using var file = File.OpenRead(path);
        CheckTarEnd(file);
        using var tar = new TarReader(file);
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile)
            {
                yield return new(entry.Name, entry.Length, null, () => entry.DataStream ?? Stream.Null);
            }
            else if (entry.EntryType is TarEntryType.SymbolicLink or TarEntryType.HardLink)
            {
                yield return new(entry.Name, 0, null, () => Stream.Null) { IsLink = true };
            }
        }
    }

    /// <summary>A tar has no directory, so only its closing block of zeros shows that no member is missing.</summary>
    private static void CheckTarEnd(FileStream file)
    {
        Span<byte> last = stackalloc byte[TarBlock];
        file.Position = Math.Max(0, file.Length - TarBlock);
        if (file.ReadAtLeast(last, TarBlock, throwOnEndOfStream: false) < TarBlock || last.ContainsAnyExcept((byte)0))
        {
            throw new InvalidDataException("its end is missing");
        }

        file.Position = 0;
    }
}
