using System.Buffers.Binary;

namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// What a shapefile's .shx and .dbf say of its rows. GDAL stops at the shorter of the two without a word.
/// </summary>
internal static class Shapefile
{
    private const int IndexHeaderBytes = 100, IndexEntryBytes = 8, TableHeaderBytes = 12;

    /// <summary>
    /// Refuses unequal counts: a shape belongs to a row only by its position, so any pair could be wrong.
    /// </summary>
    public static void CheckRows(string path, string name)
    {
        if (Sibling(path, ".shx") is not { } index || Sibling(path, ".dbf") is not { } table)
        {
            return;
        }

        var shapes = (new FileInfo(index).Length - IndexHeaderBytes) / IndexEntryBytes;
        using var file = File.OpenRead(table);
        var rows = Header(file).Rows;
        if (shapes != rows)
        {
            throw new InputException(
                $"{name}: has {shapes:N0} shapes in its .shx but {rows:N0} rows in its .dbf, "
                + "so shapes and attributes cannot be paired. "
                + "A part is cut short, or was edited by itself; get the whole shapefile again.");
        }
    }

    /// <summary>The rows, counted from 0, that an editor marked as deleted and has not yet removed.</summary>
    public static List<long> DeletedRows(string path)
    {
        if (Sibling(path, ".dbf") is not { } table)
        {
            return [];
        }

        using var file = File.OpenRead(table);
        var (rows, firstRowAt, rowBytes) = Header(file);
        var deleted = new List<long>();
        for (var row = 0L; row < rows; row++)
        {
            file.Position = firstRowAt + (row * rowBytes);
            if (file.ReadByte() == '*')
            {
                deleted.Add(row);
            }
        }

        return deleted;
    }

    private static (long Rows, int FirstRowAt, int RowBytes) Header(FileStream table)
    {
        Span<byte> header = stackalloc byte[TableHeaderBytes];
        return table.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length
            ? default
            : (BinaryPrimitives.ReadUInt32LittleEndian(header[4..]),
                BinaryPrimitives.ReadUInt16LittleEndian(header[8..]),
                BinaryPrimitives.ReadUInt16LittleEndian(header[10..]));
    }

    private static string? Sibling(string path, string ending) =>
        Array.Find(
            [Path.ChangeExtension(path, ending), Path.ChangeExtension(path, ending.ToUpperInvariant())], File.Exists);
}
