using System.Buffers;
using System.Text;

namespace AdsPipeline.Engine.Warehouse;

/// <summary>
/// Joins Parquet files of one table without decoding a row. A file is "PAR1", row groups, a footer that says where they are,
/// the footer's length and "PAR1". So the row groups are copied as bytes, and one footer is made from all.
/// The numbers are those of the fields in parquet.thrift.
/// </summary>
internal static class ParquetJoin
{
    private const int FileRows = 3;
    private const int FileRowGroups = 4;
    private const int FileKeyValues = 5;
    private const int GroupColumns = 1;
    private const int GroupOffset = 5;
    private const int GroupOrdinal = 7;
    private const int ColumnOffset = 2;
    private const int ColumnMetadata = 3;

    /// <summary>Of the first data page, the index page, the dictionary and the Bloom filter.</summary>
    private static readonly int[] MetadataOffsets = [9, 10, 11, 14];

    /// <summary>Page indexes are optional, and hold offsets of their own.</summary>
    private static readonly int[] ColumnPageIndexes = [4, 5, 6, 7];

    private static ReadOnlySpan<byte> Magic => "PAR1"u8;

    /// <param name="parts">At least one, all with the same columns.</param>
    /// <param name="geo">The GeoParquet metadata, or null.</param>
    public static void Write(string path, IReadOnlyList<string> parts, string? geo)
    {
        using var output = new BinaryWriter(new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 16));
        output.Write(Magic);
        var footers = parts.Select(part => CopyRowGroups(part, output.BaseStream)).ToList();
        var joined = footers[0];
        joined.Set(FileRows, footers.Sum(footer => footer.Number(FileRows)!.Value));
        joined.Set(FileRowGroups, footers.SelectMany(footer => footer.Structs(FileRowGroups)));
        if (geo is not null)
        {
            joined.Set(FileKeyValues, [KeyValue("geo", geo)]);
        }

        var stream = output.BaseStream;
        var start = stream.Position;
        joined.Write(output);
        output.Write((int)(stream.Position - start));
        output.Write(Magic);
    }

    /// <summary>Returns the part's footer, with the offsets that its row groups have in the output.</summary>
    private static ThriftStruct CopyRowGroups(string part, Stream output)
    {
        using var file = File.OpenRead(part);
        using var input = new BinaryReader(file);
        var footerEnd = file.Seek(-sizeof(int) - Magic.Length, SeekOrigin.End);
        var footerStart = footerEnd - input.ReadInt32();
        file.Position = footerStart;
        var footer = ThriftStruct.Read(input);
        foreach (var group in footer.Structs(FileRowGroups))
        {
            Move(group, output.Position - Magic.Length);
        }

        file.Position = Magic.Length;
        Copy(file, output, footerStart - Magic.Length);
        return footer;
    }

    private static void Move(ThriftStruct group, long distance)
    {
        void Shift(ThriftStruct owner, int field)
        {
            // Zero stands for none.
            if (owner.Number(field) is > 0 and { } offset)
            {
                owner.Set(field, offset + distance);
            }
        }

        Shift(group, GroupOffset);
        group.Remove(GroupOrdinal);
        foreach (var column in group.Structs(GroupColumns))
        {
            Shift(column, ColumnOffset);
            Array.ForEach(MetadataOffsets, field => Shift(column.Struct(ColumnMetadata), field));
            Array.ForEach(ColumnPageIndexes, column.Remove);
        }
    }

    private static void Copy(Stream input, Stream output, long bytes)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 18);
        for (var left = bytes; left > 0; left -= buffer.Memory.Length)
        {
            var piece = buffer.Memory.Span[..(int)Math.Min(left, buffer.Memory.Length)];
            input.ReadExactly(piece);
            output.Write(piece);
        }
    }

    private static ThriftStruct KeyValue(string key, string value)
    {
        var pair = new ThriftStruct();
        pair.Set(1, Encoding.UTF8.GetBytes(key));
        pair.Set(2, Encoding.UTF8.GetBytes(value));
        return pair;
    }
}
