using System.Buffers;
using System.IO.Compression;

namespace AdsPipeline.Report.Shapes;

/// <summary>Whole numbers, of which small ones take least room. Web/map/packed.js reads them.</summary>
internal sealed class PackedNumbers
{
    private const int LongestNumberBytes = 10;

    private readonly ArrayBufferWriter<byte> bytes = new();

    public static byte[] Of(IEnumerable<long> numbers)
    {
        var packed = new PackedNumbers();
        foreach (var number in numbers)
        {
            packed.Add(number);
        }

        return packed.Compress();
    }

    /// <summary>In hundredths of a hectare. No area is rounded to nothing.</summary>
    public static byte[] OfHectares(IEnumerable<double> areas) =>
        Of(areas.Select(area => area > 0 ? Math.Max(1, (long)Math.Round(100 * area)) : 0));

    /// <summary>In millionths.</summary>
    public static byte[] OfShares(IEnumerable<double> shares) =>
        Of(shares.Select(share => (long)Math.Round(1e6 * share)));

    public static byte[] Compress(ReadOnlySpan<byte> content, ZLibCompressionStrategy strategy)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, new ZLibCompressionOptions { CompressionStrategy = strategy }))
        {
            zlib.Write(content);
        }

        return compressed.ToArray();
    }

    /// <summary>Seven bits a byte, lowest first. Odd codes are the negative numbers.</summary>
    public void Add(long number)
    {
        var room = bytes.GetSpan(LongestNumberBytes);
        var length = 0;
        var code = (ulong)((number << 1) ^ (number >> 63));
        for (; code >= 0x80; code >>= 7)
        {
            room[length++] = (byte)(code | 0x80);
        }

        room[length++] = (byte)code;
        bytes.Advance(length);
    }

    /// <summary>Drawn outlines seldom repeat, so looking for long matches would only take time.</summary>
    public byte[] Compress() => Compress(bytes.WrittenSpan, ZLibCompressionStrategy.RunLengthEncoding);
}
