using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdsPipeline.Geo.Tiff;

/// <summary>
/// Compresses a tile to a zlib stream of one block (RFC 1950 and 1951). A general compressor searches
/// at every byte, which made it the costliest part of a run. Rasters repeat whole cells, so
/// searching only for those gives about the same size several times faster.
/// An instance belongs to one thread.
/// </summary>
internal sealed class TileDeflater
{
    private const int EndOfBlock = 256, LiteralSymbols = 286, DistanceSymbols = 30;
    private const int FewZeros = 17, ManyZeros = 18;
    private const int RoomForHeader = 512;

    private static readonly Bits[] HeaderCodes = AssignHeaderCodes();

    private readonly RepeatFinder finder = new();

    // Each holds the symbols of literals and lengths, and then those of distances.
    private readonly int[] counts = new int[LiteralSymbols + DistanceSymbols];
    private readonly byte[] lengths = new byte[LiteralSymbols + DistanceSymbols];
    private readonly Bits[] codes = new Bits[LiteralSymbols + DistanceSymbols];
    private byte[] output = [];

    private static ReadOnlySpan<byte> ZlibHeader => [0x78, 0x01];

    // The header's own code is fixed: fitting it would save a few bytes a tile.
    private static ReadOnlySpan<byte> HeaderLengths => [4, 5, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 0, 4, 4];

    private static ReadOnlySpan<byte> HeaderOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <returns>Valid until the next call.</returns>
    public ReadOnlySpan<byte> Compress(ReadOnlySpan<byte> tile, int cellBytes, int columns)
    {
        var repeats = finder.Find(tile, cellBytes, columns);
        CountSymbols(tile, repeats);
        foreach (var symbols in (ReadOnlySpan<Range>)[Range.EndAt(LiteralSymbols), Range.StartAt(LiteralSymbols)])
        {
            HuffmanCode.ChooseLengths(counts.AsSpan(symbols), lengths.AsSpan(symbols));
            HuffmanCode.Assign(lengths.AsSpan(symbols), codes.AsSpan(symbols));
        }

        // No byte takes more than 16 bits.
        var room = (2 * tile.Length) + RoomForHeader;
        output = output.Length < room ? new byte[room] : output;
        ZlibHeader.CopyTo(output);
        var writer = new BitWriter(output.AsSpan(ZlibHeader.Length));
        WriteHeader(ref writer);
        var end = ZlibHeader.Length + WriteSymbols(writer, tile, repeats);
        BinaryPrimitives.WriteUInt32BigEndian(output.AsSpan(end), Adler32.Of(tile));
        return output.AsSpan(0, end + sizeof(uint));
    }

    private static Bits[] AssignHeaderCodes()
    {
        var assigned = new Bits[HeaderLengths.Length];
        HuffmanCode.Assign(HeaderLengths, assigned);
        return assigned;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Symbol, Bits Extra) LengthCode(int length) =>
        length == Repeat.Longest ? (LiteralSymbols - 1, default) : Split(length - Repeat.Shortest, EndOfBlock + 1, 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Symbol, Bits Extra) DistanceCode(int distance) => Split(distance - 1, LiteralSymbols, 1);

    /// <summary>The tables of RFC 1951, section 3.2.5: a symbol holds a value's magnitude and its next bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Symbol, Bits Extra) Split(int value, int firstSymbol, int bitsInSymbol)
    {
        var extra = BitOperations.Log2((uint)(value >> bitsInSymbol));
        return (firstSymbol + (extra << bitsInSymbol) + (value >> extra), new Bits(value & ((1 << extra) - 1), extra));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteLiterals(ref BitWriter writer, ReadOnlySpan<byte> bytes, Bits[] codes)
    {
        for (; bytes.Length >= 3; bytes = bytes[3..])
        {
            writer.Add(codes[bytes[0]]);
            writer.Add(codes[bytes[1]]);
            writer.Write(codes[bytes[2]]);
        }

        foreach (var literal in bytes)
        {
            writer.Write(codes[literal]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountSymbols(ReadOnlySpan<byte> tile, ReadOnlySpan<Repeat> repeats)
    {
        var counted = counts;
        Array.Clear(counted);
        var position = 0;
        foreach (var repeat in repeats)
        {
            foreach (var literal in tile[position..repeat.Start])
            {
                counted[literal]++;
            }

            counted[LengthCode(repeat.Length).Symbol]++;
            counted[DistanceCode(repeat.Distance).Symbol]++;
            position = repeat.Start + repeat.Length;
        }

        foreach (var literal in tile[position..])
        {
            counted[literal]++;
        }

        counted[EndOfBlock] = 1;
    }

    /// <summary>RFC 1951, section 3.2.7.</summary>
    private void WriteHeader(ref BitWriter writer)
    {
        const int LastBlockWithOwnCodes = 0b101;
        writer.Add(new Bits(LastBlockWithOwnCodes, 3));
        writer.Add(new Bits(LiteralSymbols - 257, 5));
        writer.Add(new Bits(DistanceSymbols - 1, 5));
        writer.Write(new Bits(HeaderOrder.Length - 4, 4));
        foreach (var symbol in HeaderOrder)
        {
            writer.Write(new Bits(HeaderLengths[symbol], 3));
        }

        for (var symbol = 0; symbol < lengths.Length;)
        {
            var zeros = 0;
            while (zeros < 138 && symbol + zeros < lengths.Length && lengths[symbol + zeros] == 0)
            {
                zeros++;
            }

            (int Code, Bits Extra, int Symbols) item =
                zeros >= 11 ? (ManyZeros, new Bits(zeros - 11, 7), zeros)
                : zeros >= 3 ? (FewZeros, new Bits(zeros - 3, 3), zeros)
                : (lengths[symbol], default(Bits), 1);
            writer.Add(HeaderCodes[item.Code]);
            writer.Write(item.Extra);
            symbol += item.Symbols;
        }
    }

    /// <summary>Returns the block's length. The writer is a copy, so that it can live in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WriteSymbols(BitWriter afterHeader, ReadOnlySpan<byte> tile, ReadOnlySpan<Repeat> repeats)
    {
        var writer = afterHeader;
        var chosen = codes;
        var position = 0;
        foreach (var repeat in repeats)
        {
            WriteLiterals(ref writer, tile[position..repeat.Start], chosen);
            var length = LengthCode(repeat.Length);
            var distance = DistanceCode(repeat.Distance);
            writer.Add(chosen[length.Symbol]);
            writer.Add(length.Extra);
            writer.Add(chosen[distance.Symbol]);
            writer.Write(distance.Extra);
            position = repeat.Start + repeat.Length;
        }

        WriteLiterals(ref writer, tile[position..], chosen);
        writer.Write(chosen[EndOfBlock]);
        return writer.Length;
    }
}
