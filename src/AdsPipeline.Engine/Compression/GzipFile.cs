using System.Buffers.Binary;
using System.IO.Hashing;

namespace AdsPipeline.Engine.Compression;

/// <summary>.NET's gzip reader ends without complaint where a file is cut short, so the file's trailer is checked here.</summary>
internal static class GzipFile
{
    private const int TrailerBytes = 8;

    /// <summary>The trailer holds the checksum and length of the last member, which must be how the output ends.</summary>
    public static bool IsWhole(string gzipPath, string outputPath)
    {
        using var gzip = File.OpenRead(gzipPath);
        using var output = File.OpenRead(outputPath);
        Span<byte> trailer = stackalloc byte[TrailerBytes];
        gzip.Position = Math.Max(0, gzip.Length - TrailerBytes);
        gzip.ReadAtLeast(trailer, TrailerBytes, throwOnEndOfStream: false);
        var length = BinaryPrimitives.ReadUInt32LittleEndian(trailer[4..]);
        if (length == unchecked((uint)output.Length))
        {
            // One member, whose checksum the reader has verified.
            return true;
        }

        // The length is kept modulo 4 GB.
        for (var start = output.Length - length; start >= 0; start -= 1L << 32)
        {
            var checksum = new Crc32();
            output.Position = start;
            checksum.Append(output);
            if (checksum.GetCurrentHashAsUInt32() == BinaryPrimitives.ReadUInt32LittleEndian(trailer))
            {
                return true;
            }
        }

        return false;
    }
}
