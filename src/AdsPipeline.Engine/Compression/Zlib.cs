using System.IO.Compression;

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
}
