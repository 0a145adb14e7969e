using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace AdsPipeline.Geo.Tiff;

/// <summary>Up to 24 bits, of which the lowest is written first.</summary>
internal readonly struct Bits(int value, int count)
{
    private readonly int packed = (value << 5) | count;

    public int Value => packed >> 5;

    public int Count => packed & 31;
}

/// <summary>Packs bits into bytes. At most 56 may be added between flushes, and the target needs 8 spare bytes.</summary>
internal ref struct BitWriter(Span<byte> target)
{
    private readonly Span<byte> target = target;
    private ulong pending;
    private int pendingCount;
    private int position;

    /// <summary>The bytes used, once flushed. The last may be partly filled.</summary>
    public readonly int Length => position + (pendingCount > 0 ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Bits bits)
    {
        pending |= (ulong)(uint)bits.Value << pendingCount;
        pendingCount += bits.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Flush()
    {
        BinaryPrimitives.WriteUInt64LittleEndian(target.Slice(position, sizeof(ulong)), pending);
        position += pendingCount >> 3;
        pending >>= pendingCount & ~7;
        pendingCount &= 7;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(Bits bits)
    {
        Add(bits);
        Flush();
    }
}
