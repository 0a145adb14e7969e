namespace AdsPipeline.Geo.Tiff;

/// <summary>The bytes of a TIFF file's header and directories. BigTIFF has offsets of 64 bits, and fewer readers.</summary>
internal readonly record struct TiffFormat(bool IsBig)
{
    public const int LongestHeader = 16;

    // This leaves room under 4 GiB for the directories.
    private const long MostClassicTileBytes = 4_000_000_000;

    public int HeaderBytes => IsBig ? LongestHeader : 8;

    private int OffsetBytes => IsBig ? sizeof(long) : sizeof(uint);

    public static TiffFormat For(long tileBytes) => new(tileBytes > MostClassicTileBytes);

    /// <summary>Directories and their values start at even offsets.</summary>
    public static void Align(BinaryWriter file)
    {
        if (file.BaseStream.Position % 2 != 0)
        {
            file.Write((byte)0);
        }
    }

    public void WriteHeader(BinaryWriter file, long firstDirectory)
    {
        file.Write(IsBig ? "II+\0\b\0\0\0"u8 : "II*\0"u8);
        WriteOffset(file, firstDirectory);
    }

    /// <summary>Writes the entries, and then the values too long for them. Any next directory must follow at once.</summary>
    public void WriteDirectory(BinaryWriter file, IReadOnlyList<TiffTag> tags, bool isLast)
    {
        if (IsBig)
        {
            file.Write((long)tags.Count);
        }
        else
        {
            file.Write((ushort)tags.Count);
        }

        var entryBytes = (2 * sizeof(ushort)) + (2 * OffsetBytes);
        var free = file.BaseStream.Position + (tags.Count * entryBytes) + OffsetBytes;
        var longValues = new List<byte[]>();
        foreach (var tag in tags)
        {
            file.Write(tag.Id);
            file.Write(tag.Type);
            WriteOffset(file, tag.Count);
            if (tag.Value.Length <= OffsetBytes)
            {
                file.Write(tag.Value);
                file.Write(new byte[OffsetBytes - tag.Value.Length]);
            }
            else
            {
                WriteOffset(file, free);
                free += tag.Value.Length + (tag.Value.Length % 2);
                longValues.Add(tag.Value);
            }
        }

        WriteOffset(file, isLast ? 0 : free);
        foreach (var value in longValues)
        {
            file.Write(value);
            Align(file);
        }
    }

    private void WriteOffset(BinaryWriter file, long offset)
    {
        if (IsBig)
        {
            file.Write(offset);
        }
        else
        {
            file.Write(checked((uint)offset));
        }
    }
}
