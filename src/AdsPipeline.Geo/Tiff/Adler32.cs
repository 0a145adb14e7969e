using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Geo.Tiff;

/// <summary>The checksum that ends a zlib stream: RFC 1950, section 8.2.</summary>
internal static class Adler32
{
    private const int Modulus = 65_521;
    private const int Lanes = 32;

    // A lane's sum of sums must stay within 32 bits.
    private const int MostVectors = 4096;

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        long sum = 1;
        long sumOfSums = 0;
        while (bytes.Length >= Lanes)
        {
            var block = bytes[..(Lanes * Math.Min(MostVectors, bytes.Length / Lanes))];
            var (plain, weighted) = Sums(MemoryMarshal.Cast<byte, Vector256<uint>>(block));
            sumOfSums = (sumOfSums + (block.Length * sum) + weighted) % Modulus;
            sum = (sum + plain) % Modulus;
            bytes = bytes[block.Length..];
        }

        foreach (var value in bytes)
        {
            sum = (sum + value) % Modulus;
            sumOfSums = (sumOfSums + sum) % Modulus;
        }

        return (uint)((sumOfSums << 16) | sum);
    }

    /// <summary>The sum of the bytes, and their sum weighted by their distance from the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long Plain, long Weighted) Sums(ReadOnlySpan<Vector256<uint>> vectors)
    {
        var lowByte = Vector256.Create(0xFFu);
        Vector256<uint> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        Vector256<uint> running0 = default, running1 = default, running2 = default, running3 = default;
        foreach (var words in vectors)
        {
            sum0 += words & lowByte;
            sum1 += (words >> 8) & lowByte;
            sum2 += (words >> 16) & lowByte;
            sum3 += words >> 24;
            running0 += sum0;
            running1 += sum1;
            running2 += sum2;
            running3 += sum3;
        }

        ReadOnlySpan<Vector256<uint>> sums = [sum0, sum1, sum2, sum3];
        ReadOnlySpan<Vector256<uint>> running = [running0, running1, running2, running3];
        long plain = 0;
        long weighted = 0;
        for (var lane = 0; lane < Lanes; lane++)
        {
            var (word, place) = Math.DivRem(lane, sizeof(uint));
            plain += sums[place][word];
            weighted += (Lanes * (long)running[place][word]) - (lane * (long)sums[place][word]);
        }

        return (plain, weighted);
    }
}
