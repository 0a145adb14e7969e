using System.IO.Compression;
using System.Runtime.InteropServices;

namespace AdsPipeline.Engine.Compression;

internal static class Zlib
{
    /// <summary>No bytes give no bytes.</summary>
    public static byte[] Compress(ReadOnlySpan<byte> content, ZLibCompressionStrategy strategy)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, new ZLibCompressionOptions { CompressionStrategy = strategy }))
        {
            zlib.Write(content);
        }

        return compressed.ToArray();
    }

    /// <summary>For a work file of plain values, where speed counts for more than size.</summary>
    public static void Save<T>(string path, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        using var file = File.Create(path);
        file.Write(BitConverter.GetBytes(values.Length));
        using var zlib = new ZLibStream(file, CompressionLevel.Fastest);
        zlib.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] Load<T>(string path)
        where T : unmanaged
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        var values = new T[reader.ReadInt32()];
        using var zlib = new ZLibStream(reader.BaseStream, CompressionMode.Decompress);
        zlib.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
