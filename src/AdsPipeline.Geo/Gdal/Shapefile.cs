using System.Buffers.Binary;

namespace AdsPipeline.Geo.Gdal;

/// <summary>What a shapefile's three parts say of its rows. GDAL stops at the shortest without a word.</summary>
internal static class Shapefile
{
    private const int IndexHeaderBytes = 100;
    private const int EntryBytes = 8;

    /// <summary>
    /// Refuses unequal counts: a shape belongs to a row only by its position, so any pair could be wrong.
    /// </summary>
    public static void CheckRows(string path, string name)
    {
        const string Remedy = "A part is cut short, or was edited by itself; get the whole shapefile again.";
        if (Sibling(path, ".shx") is not { } index)
        {
            return;
        }

        var shapes = (new FileInfo(index).Length - IndexHeaderBytes) / EntryBytes;
        using var table = Table(path);
        if (table is not null && table.Rows != shapes)
        {
            throw new InputException(
                $"{name}: has {shapes:N0} shapes in its .shx but {table.Rows:N0} rows in its .dbf, "
                + $"so shapes and attributes cannot be paired. {Remedy}");
        }

        if (Sibling(path, ".shp") is { } main && NumberAfterIndexed(main, index) == shapes + 1)
        {
            throw new InputException(
                $"{name}: has more shapes in its .shp than the {shapes:N0} that its .shx lists. {Remedy}");
        }
    }

    /// <summary>Null if it has no .dbf.</summary>
    public static DbaseTable? Table(string path) => Sibling(path, ".dbf") is { } table ? new(table) : null;

    /// <summary>The number of the record that follows all that the index lists; null if none does.</summary>
    private static int? NumberAfterIndexed(string main, string index)
    {
        // An editor writes a shape that has grown at the end, so the last entry need not be the furthest.
        var end = (long)IndexHeaderBytes;
        Span<byte> entry = stackalloc byte[EntryBytes];
        using var entries = new FileStream(index, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        entries.Position = IndexHeaderBytes;
        while (entries.ReadAtLeast(entry, EntryBytes, throwOnEndOfStream: false) == EntryBytes)
        {
            // Both are counted in pairs of bytes.
            long offset = BinaryPrimitives.ReadUInt32BigEndian(entry);
            long length = BinaryPrimitives.ReadUInt32BigEndian(entry[4..]);
            end = Math.Max(end, (2 * (offset + length)) + EntryBytes);
        }

        using var shapes = File.OpenHandle(main, share: FileShare.ReadWrite);
        return RandomAccess.Read(shapes, entry, end) == EntryBytes ? BinaryPrimitives.ReadInt32BigEndian(entry) : null;
    }

    private static string? Sibling(string path, string ending) =>
        Array.Find(
            [Path.ChangeExtension(path, ending), Path.ChangeExtension(path, ending.ToUpperInvariant())], File.Exists);
}
