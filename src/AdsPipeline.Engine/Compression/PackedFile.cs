using System.IO.Hashing;

namespace AdsPipeline.Engine.Compression;

/// <summary>
/// An archive or a compressed file. Decoders fail on damaged input with exceptions of every type,
/// so all reading goes through here, and each failure becomes one message that names the file.
/// </summary>
/// <param name="name">What messages call it.</param>
internal sealed class PackedFile(string path, string name, Packing? known = null)
{
    private readonly Packing packing = known ?? PackingOf(path);
    private byte[]? buffer;

    public string Path => path;

    public string Name => name;

    /// <summary>Whether it is one compressed file, without members.</summary>
    public bool HoldsOneStream => packing is Packing.Gzip or Packing.Bzip2 or Packing.Xz;

    /// <summary>The name of that one file: a.csv for a.csv.gz, and a.tar for a.tgz.</summary>
    public string InnerName => System.IO.Path.GetFileNameWithoutExtension(path) + System.IO.Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".gz" or ".bz2" or ".xz" => "",
        ".tgz" or ".tbz" or ".tbz2" or ".txz" => ".tar",
        var other => other,
    };

    /// <summary>The packing that a file's name claims.</summary>
    public static Packing ByName(string path) => System.IO.Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".zip" or ".kmz" => Packing.Zip,
        ".7z" => Packing.SevenZip,
        ".tar" => Packing.Tar,
        ".gz" or ".tgz" => Packing.Gzip,
        ".bz2" or ".tbz" or ".tbz2" => Packing.Bzip2,
        ".xz" or ".txz" => Packing.Xz,
        _ => Packing.None,
    };

    public static string KindOf(Packing packing) => packing == Packing.SevenZip ? "7z" : packing.ToString().ToLowerInvariant();

    /// <param name="withContent">False to list them quickly, without opening any.</param>
    public IEnumerable<ArchiveMember> Members(bool withContent)
    {
        using var members = ArchiveMembers.Of(path, packing, withContent).GetEnumerator();
        while (Guard(members.MoveNext))
        {
            yield return members.Current;
        }
    }

    /// <summary>Returns the length, or more than <paramref name="most"/> as soon as it is known to be longer.</summary>
    public long Expand(string target, long most)
    {
        long length;
        using (var file = File.OpenRead(path))
        {
            length = Copy(Guard(() => ArchiveMembers.Decompress(file, packing)), target, most, checksum: null);
        }

        var isCutShort = length <= most && packing == Packing.Gzip && !GzipFile.IsWhole(path, target);
        return isCutShort ? throw Damaged("its end is missing") : length;
    }

    /// <summary>Writes a member to a file, and verifies its length and checksum.</summary>
    public void Extract(ArchiveMember member, string target)
    {
        var content = member.IsEncrypted ? throw NeedsPassword() : Guard(member.Open);
        var checksum = new Crc32();
        var length = Copy(content, target, member.Length, checksum);
        if (length != member.Length || (member.Crc32 is { } stated && checksum.GetCurrentHashAsUInt32() != stated))
        {
            throw Damaged($"{member.Name} fails its checksum");
        }
    }

    private InputException Damaged(string cause) => new(
        $"{name}: is not a whole {KindOf(packing)} archive ({cause.TrimEnd('.')}). It may be cut short or a web page; get it again.");

    private static Packing PackingOf(string path) =>
        FileSignature.PackingOf(path) is var found and not Packing.None ? found : ByName(path);

    private InputException NeedsPassword() => new($"{name}: needs a password. Unpack it yourself and name the files in it.");

    private long Copy(Stream content, string target, long most, Crc32? checksum)
    {
        buffer ??= new byte[1 << 20];
        using var file = File.Create(target);
        long length = 0;
        while (Guard(() => content.Read(buffer, 0, buffer.Length)) is > 0 and var count)
        {
            length += count;
            if (length > most)
            {
                return length;
            }

            checksum?.Append(buffer.AsSpan(0, count));
            file.Write(buffer, 0, count);
        }

        // Only now, because closing a 7z member decodes the rest of it. Closing the archive frees a member left open.
        content.Dispose();
        return length;
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SharpCompress.Common.CryptographicException)
        {
            throw NeedsPassword();
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                $"{name}: is damaged, or packed in a way that is not read ({error.Message.TrimEnd('.')}). "
                + "Unpack it yourself and name the files in it.");
        }
        catch (Exception error) when (error is not (UnauthorizedAccessException or OperationCanceledException))
        {
            throw Damaged(error is InvalidDataException ? error.Message : "its data is damaged or incomplete");
        }
    }
}
