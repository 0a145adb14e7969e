using System.Text;
using AdsPipeline.Engine.Files;
using DuckDB.NET.Data;

namespace AdsPipeline.Engine.Warehouse;

/// <summary>A Parquet file, which may lie inside another, with the hash that it should have.</summary>
/// <param name="Damaged">Makes what to throw if it does not.</param>
internal sealed record ParquetPart(FileSlice Bytes, string Hash, Func<Exception> Damaged);

/// <summary>
/// Joins Parquet files of one table without decoding a row. A file is "PAR1", row groups, a footer that says where they are,
/// the footer's length and "PAR1". So the files are copied whole, one after another, and a last footer points into them all.
/// The numbers are those of the fields in parquet.thrift.
/// </summary>
internal static class ParquetJoin
{
    /// <summary>A part of this size is listed in the footer, so that it can be taken out again.</summary>
    public const int LeastListedBytes = 200_000;

    private const string ListKey = "adspipe_parts";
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
    public static void Write(string path, IReadOnlyList<ParquetPart> parts, string? geo)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None);
        var footers = new List<ThriftStruct>();
        var listed = new Dictionary<string, long>();
        foreach (var part in parts)
        {
            var start = file.Position;
            if (part.Bytes.CopyTo(file) != part.Hash)
            {
                throw part.Damaged();
            }

            footers.Add(LastFooter(file, start));
            if (part.Bytes.Length >= LeastListedBytes)
            {
                listed[part.Hash] = start;
            }
        }

        var joined = footers[0];
        joined.Set(FileRows, footers.Sum(footer => footer.Number(FileRows)!.Value));
        joined.Set(FileRowGroups, footers.SelectMany(footer => footer.Structs(FileRowGroups)));
        joined.Set(FileKeyValues, [.. KeyValue("geo", geo), .. KeyValue(ListKey, listed.Count > 0 ? Json.Write(listed) : null)]);

        var footerStart = file.Position;
        using var output = new BinaryWriter(file);
        joined.Write(output);
        output.Write((int)(file.Position - footerStart));
        output.Write(Magic);
    }

    /// <summary>Where each large part starts, by its hash. None if the file is damaged, or another program wrote it.</summary>
    public static Dictionary<string, long> ListedParts(string path)
    {
        try
        {
            using var database = Database.InMemory();
            var sql = $"SELECT decode(value) FROM parquet_kv_metadata({Sql.Path(path)}) WHERE key = {Sql.Text(ListKey)}";
            return database.Scalar(sql) is string list ? Json.Read<Dictionary<string, long>>(list) : [];
        }
        catch (Exception error) when (error is DuckDBException or System.Text.Json.JsonException)
        {
            return [];
        }
    }

    /// <summary>The footer of the part that has just been copied, with the offsets that its row groups have in the whole.</summary>
    private static ThriftStruct LastFooter(FileStream file, long partStart)
    {
        using var input = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        var footerEnd = file.Seek(-sizeof(int) - Magic.Length, SeekOrigin.End);
        var footerLength = input.ReadInt32();
        file.Position = footerEnd - footerLength;
        var footer = ThriftStruct.Read(input);
        file.Seek(0, SeekOrigin.End);
        foreach (var group in footer.Structs(FileRowGroups))
        {
            Move(group, partStart);
        }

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

    private static ThriftStruct[] KeyValue(string key, string? value)
    {
        if (value is null)
        {
            return [];
        }

        var pair = new ThriftStruct();
        pair.Set(1, Encoding.UTF8.GetBytes(key));
        pair.Set(2, Encoding.UTF8.GetBytes(value));
        return [pair];
    }
}
