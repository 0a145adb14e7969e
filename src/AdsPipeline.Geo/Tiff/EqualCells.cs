using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Geo.Tiff;

/// <summary>A bit for each cell of a tile that equals the one a fixed distance before it. An instance belongs to one thread.</summary>
internal sealed class EqualCells
{
    // A word that is read from any byte holds at least so many of the bits wanted.
    private const int BitsAtOnce = 56;

    private byte[] bits = [];
    private int firstCell;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark<TCell>(ReadOnlySpan<TCell> cells, int distance)
        where TCell : unmanaged, IBinaryInteger<TCell>
    {
        var needed = (cells.Length / 8) + (2 * sizeof(ulong));
        bits = bits.Length < needed ? new byte[needed] : bits;
        Array.Clear(bits);
        firstCell = distance;
        var lanes = Vector512<TCell>.Count;
        var place = 0;
        for (; place <= cells.Length - distance - lanes; place += lanes)
        {
            var same = Vector512.Equals(Vector512.Create(cells[place..]), Vector512.Create(cells[(place + distance)..]));
            MemoryMarshal.Write(bits.AsSpan(place >> 3), same.ExtractMostSignificantBits());
        }

        for (; place < cells.Length - distance; place++)
        {
            bits[place >> 3] |= (byte)((cells[place] == cells[place + distance] ? 1 : 0) << (place & 7));
        }
    }

    /// <summary>How many running are marked, from this one on. It lies at least the distance from the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int From(int cell)
    {
        for (var place = cell - firstCell; ; place += BitsAtOnce)
        {
            var marked = BitOperations.TrailingZeroCount(~(BitConverter.ToUInt64(bits, place >> 3) >> (place & 7)));
            if (marked < BitsAtOnce)
            {
                return place + marked + firstCell - cell;
            }
        }
    }
}
