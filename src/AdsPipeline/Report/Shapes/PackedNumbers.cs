using System.IO.Compression;
using System.Runtime.CompilerServices;
using AdsPipeline.Engine.Compression;

namespace AdsPipeline.Report.Shapes;

/// <summary>Whole numbers, of which small ones take least room. Web/map/packed.js reads them.</summary>
internal sealed class PackedNumbers
{
    private const int LongestNumberBytes = 10;

    private byte[] bytes = new byte[256];
    private int length;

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

    /// <summary>Seven bits a byte, lowest first. Odd codes are the negative numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long number)
    {
        if (length + LongestNumberBytes > bytes.Length)
        {
            Array.Resize(ref bytes, 2 * bytes.Length);
        }

        var code = (ulong)((number << 1) ^ (number >> 63));
        for (; code >= 0x80; code >>= 7)
        {
            bytes[length++] = (byte)(code | 0x80);
        }

        bytes[length++] = (byte)code;
    }

    /// <summary>Drawn outlines seldom repeat, so looking for long matches would only take time.</summary>
    public byte[] Compress() => Zlib.Compress(bytes.AsSpan(0, length), ZLibCompressionStrategy.RunLengthEncoding);
}
