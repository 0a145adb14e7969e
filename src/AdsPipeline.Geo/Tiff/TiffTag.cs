using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Tiff;

/// <summary>One entry of an image's directory: TIFF 6.0, section 2. All is little-endian.</summary>
internal sealed record TiffTag(ushort Id, ushort Type, int Count, byte[] Value)
{
    public const ushort SubfileType = 254, Width = 256, Height = 257, TileOffsets = 324, TileSizes = 325;
    public const ushort FirstGeoTiffTag = 33_550, GdalNoData = 42_113;

    private const ushort Long = 4, Long8 = 16;
    private const int EntryBytes = 12;

    // By type, from BYTE = 1 to DOUBLE = 12.
    private static ReadOnlySpan<byte> ValueBytes => [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];

    public static TiffTag Of(ushort id, params ReadOnlySpan<uint> values) =>
        new(id, Long, values.Length, MemoryMarshal.AsBytes(values).ToArray());

    /// <summary>For BigTIFF only.</summary>
    public static TiffTag OfLarge(ushort id, ReadOnlySpan<long> values) =>
        new(id, Long8, values.Length, MemoryMarshal.AsBytes(values).ToArray());

    /// <summary>The tags of the first image of a file that is not BigTIFF.</summary>
    public static TiffTag[] ReadAll(ReadOnlySpan<byte> file)
    {
        var directory = file[BinaryPrimitives.ReadInt32LittleEndian(file[4..])..];
        var tags = new TiffTag[BinaryPrimitives.ReadUInt16LittleEndian(directory)];
        for (var i = 0; i < tags.Length; i++)
        {
            var entry = directory[(sizeof(ushort) + (i * EntryBytes))..];
            var type = BinaryPrimitives.ReadUInt16LittleEndian(entry[2..]);
            var count = BinaryPrimitives.ReadInt32LittleEndian(entry[4..]);
            var size = count * ValueBytes[type];
            var value = size <= sizeof(int) ? entry[8..] : file[BinaryPrimitives.ReadInt32LittleEndian(entry[8..])..];
            tags[i] = new(BinaryPrimitives.ReadUInt16LittleEndian(entry), type, count, value[..size].ToArray());
        }

        return tags;
    }
}
