using System.IO.Compression;
using System.Runtime.InteropServices;
using AdsPipeline.Geo.Tiff;
using AdsPipeline.Statistics;

namespace AdsPipeline.Tests.Geo.Tiff;

/// <summary>The platform's zlib is the judge. It checks the codes and the checksum too.</summary>
public class TileDeflaterTests
{
    private readonly TileDeflater deflater = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(8)]
    public void Compress_RunsCopiesAndNoise_InflatesToTheSameBytes(int cellBytes)
    {
        var random = new RandomSource(1, $"{cellBytes}");
        for (var trial = 0; trial < 200; trial++)
        {
            var columns = 1 + random.NextIndex(trial < 100 ? 8 : 300);
            var tile = new byte[cellBytes * columns * (1 + random.NextIndex(60))];
            var values = 1 + random.NextIndex(256);
            for (var position = 0; position < tile.Length;)
            {
                int[] distances = [0, 0, cellBytes, cellBytes * columns, cellBytes * random.NextIndex(10_000)];
                var distance = distances[random.NextIndex(distances.Length)];
                var end = Math.Min(tile.Length, position + 1 + random.NextIndex(1 << random.NextIndex(11)));
                for (; position < end; position++)
                {
                    tile[position] = distance > 0 && distance <= position ? tile[position - distance] : (byte)random.NextIndex(values);
                }
            }

            AssertRoundTrip(tile, cellBytes, columns);
        }
    }

    [Fact]
    public void Compress_EveryLengthOfRun_InflatesToTheSameBytes()
    {
        for (var length = 1; length < 800; length++)
        {
            AssertRoundTrip([.. Enumerable.Repeat((byte)7, length)], 1, length);
        }
    }

    [Fact]
    public void Compress_TheLargestBytes_KeepsTheChecksum() => AssertRoundTrip([.. Enumerable.Repeat((byte)255, 1 << 20)], 8, 256);

    [Fact]
    public void ChooseLengths_CountsThatWantDeepCodes_GiveACompleteCodeWithin15Bits()
    {
        int[] counts = [.. Enumerable.Range(0, 25).Select(power => 1 << power)];
        var lengths = new byte[counts.Length];
        HuffmanCode.ChooseLengths(counts, lengths);
        Assert.InRange(lengths.Max(), 1, 15);
        Assert.Equal(1, lengths.Sum(length => Math.Pow(2, -length)));
    }

    [Fact]
    public void Compress_ASmoothPatchAmongZeros_IsAsSmallAsZlibMakesIt()
    {
        var cells = new float[128 * 128];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = (float)Math.Max(0, 1 - (double.Hypot((cell % 128) - 50.3137, (cell / 128) - 70.7719) / 40));
        }

        var tile = MemoryMarshal.AsBytes<float>(cells).ToArray();
        using var byZlib = new MemoryStream();
        using (var zlib = new ZLibStream(byZlib, CompressionLevel.Optimal, leaveOpen: true))
        {
            zlib.Write(tile);
        }

        Assert.InRange(deflater.Compress(tile, 4, 128).Length, 1, 1.1 * byZlib.Length);
        Assert.InRange(deflater.Compress(new byte[tile.Length], 4, 128).Length, 1, 100);
    }

    private void AssertRoundTrip(byte[] tile, int cellBytes, int columns)
    {
        using var zlib = new ZLibStream(new MemoryStream(deflater.Compress(tile, cellBytes, columns).ToArray()), CompressionMode.Decompress);
        using var inflated = new MemoryStream();
        zlib.CopyTo(inflated);
        Assert.True(inflated.ToArray().AsSpan().SequenceEqual(tile), $"{tile.Length} bytes in {columns} columns");
    }
}
