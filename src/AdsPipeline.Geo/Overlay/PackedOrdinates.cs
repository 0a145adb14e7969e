using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdsPipeline.Geo.Overlay;

/// <summary>
/// Stores a shape's ordinates along one axis without loss, in about two thirds of the room. Doubles that are near each other share
/// their leading bits, so each is stored as its count of steps from the least, in as many bits as the greatest needs.
/// </summary>
internal readonly struct PackedOrdinates
{
    /// <summary>How far past its own bytes it may read or write.</summary>
    public const int Overrun = sizeof(ulong);

    // Wider values would not fit the word that starts at their first byte.
    private const int MostBitsUnaligned = 56;

    private readonly long least;
    private readonly int bits;

    /// <summary>Every value must lie between these two.</summary>
    public PackedOrdinates(double least, double greatest)
    {
        this.least = StepOf(least) - 1;

        // One step each way makes room for the zero of the other sign.
        var needed = 64 - BitOperations.LeadingZeroCount((ulong)(StepOf(greatest) + 1 - this.least));
        bits = needed > MostBitsUnaligned ? 64 : needed;
    }

    public long BytesFor(int count) => (((long)count * bits) + 7) / 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double> values, Span<byte> target)
    {
        var pending = 0UL;
        var position = 0L;
        foreach (var value in values)
        {
            var steps = (ulong)(StepOf(value) - least);
            if ((steps & ~Mask) != 0)
            {
                throw new ArgumentOutOfRangeException(nameof(values), "A vertex lies outside its shape's box.");
            }

            var used = (int)(position & 7);
            pending |= steps << used;
            BinaryPrimitives.WriteUInt64LittleEndian(target[(int)(position >> 3)..], pending);
            pending = bits == 64 ? 0 : pending >> ((used + bits) & ~7);
            position += bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<byte> source, Span<double> values)
    {
        var mask = Mask;
        var position = 0L;
        foreach (ref var value in values)
        {
            var word = BinaryPrimitives.ReadUInt64LittleEndian(source.Slice((int)(position >> 3), sizeof(ulong)));
            value = BitConverter.Int64BitsToDouble(InOrder(least + (long)((word >> (int)(position & 7)) & mask)));
            position += bits;
        }
    }

    private ulong Mask => ulong.MaxValue >> (64 - bits);

    private static long StepOf(double value) => InOrder(BitConverter.DoubleToInt64Bits(value));

    /// <summary>Turns the bits of doubles into whole numbers in the same order, and back.</summary>
    private static long InOrder(long bits) => bits ^ ((bits >> 63) & long.MaxValue);
}
