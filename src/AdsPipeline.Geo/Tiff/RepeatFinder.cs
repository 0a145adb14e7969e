using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Tiff;

/// <summary>Bytes that equal those a distance before them, within Deflate's limits.</summary>
internal readonly record struct Repeat(int Start, int Length, int Distance)
{
    public const int Shortest = 3, Longest = 258, Farthest = 32_768;
}

/// <summary>
/// Finds where a tile repeats itself. It looks in four places only: the cell before, the cell above, the last cell with the same
/// value, and, to better a short repeat, the last pair with the same values. An instance belongs to one thread.
/// </summary>
internal sealed class RepeatFinder
{
    private const int HashBits = 10;
    private const int ShortRepeat = 16;
    private const ulong GoldenRatio = 0x9E37_79B9_7F4A_7C15;

    private readonly int[] lastSeen = new int[1 << HashBits];
    private readonly int[] lastPairSeen = new int[1 << HashBits];
    private readonly List<Repeat> repeats = [];

    /// <returns>In order, and valid until the next call.</returns>
    public ReadOnlySpan<Repeat> Find(ReadOnlySpan<byte> tile, int cellBytes, int columns)
    {
        var rowBytes = cellBytes * columns;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rowBytes, Repeat.Farthest);
        repeats.Clear();
        Array.Clear(lastSeen);
        Array.Clear(lastPairSeen);
        switch (BitOperations.TrailingZeroCount(cellBytes))
        {
            case 0:
                Find(tile, rowBytes);
                break;
            case 1:
                Find(MemoryMarshal.Cast<byte, ushort>(tile), rowBytes / sizeof(ushort));
                break;
            case 2:
                Find(MemoryMarshal.Cast<byte, uint>(tile), rowBytes / sizeof(uint));
                break;
            default:
                Find(MemoryMarshal.Cast<byte, ulong>(tile), rowBytes / sizeof(ulong));
                break;
        }

        return CollectionsMarshal.AsSpan(repeats);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ulong value) => (value * GoldenRatio) >> (64 - HashBits);

    /// <summary>How many cells, from this one on, equal those a distance before them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Extent<TCell>(ReadOnlySpan<TCell> cells, int cell, int distance)
        where TCell : unmanaged, IBinaryInteger<TCell>
    {
        // Most repeats are too short to repay a call to the vectorised comparison.
        const int ComparedSingly = 6;
        for (var end = cell; end < cell + ComparedSingly; end++)
        {
            if (end == cells.Length || cells[end] != cells[end - distance])
            {
                return end - cell;
            }
        }

        return cells[cell..].CommonPrefixLength(cells[(cell - distance)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find<TCell>(ReadOnlySpan<TCell> cells, int columns)
        where TCell : unmanaged, IBinaryInteger<TCell>
    {
        var size = Unsafe.SizeOf<TCell>();
        var seen = lastSeen;
        var pairsSeen = lastPairSeen;
        for (var cell = 1; cell < cells.Length;)
        {
            var distance = 1;
            var length = Extent(cells, cell, 1);
            if (cell >= columns && length * size < Repeat.Longest && Extent(cells, cell, columns) is var above && above > length)
            {
                distance = columns;
                length = above;
            }

            if (length == 0 && size >= Repeat.Shortest)
            {
                ref var last = ref seen[Hash(ulong.CreateTruncating(cells[cell]))];
                distance = cell - last;
                last = cell;
                length = distance * size <= Repeat.Farthest ? Extent(cells, cell, distance) : 0;
            }

            if (size == sizeof(uint) && length is > 0 and < ShortRepeat && cell + 1 < cells.Length)
            {
                ref var last = ref pairsSeen[Hash(ulong.CreateTruncating(cells[cell]) + (ulong.CreateTruncating(cells[cell + 1]) << 29))];
                var back = cell - last;
                last = cell;
                if (back * size <= Repeat.Farthest && Extent(cells, cell, back) is var paired && paired > length)
                {
                    distance = back;
                    length = paired;
                }
            }

            if (length * size < Repeat.Shortest)
            {
                cell++;
                continue;
            }

            Add(cell * size, length * size, distance * size);
            cell += length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, int length, int distance)
    {
        while (length > Repeat.Longest)
        {
            var piece = Math.Min(Repeat.Longest, length - Repeat.Shortest);
            repeats.Add(new Repeat(start, piece, distance));
            start += piece;
            length -= piece;
        }

        repeats.Add(new Repeat(start, length, distance));
    }
}
