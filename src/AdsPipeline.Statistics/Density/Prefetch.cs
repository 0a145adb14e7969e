using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// Asks for memory ahead of its use. It is only a hint, and does nothing on processors for which .NET has no such instruction.
/// </summary>
internal static class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Line<T>(ref T value)
        where T : unmanaged => Line(Unsafe.AsPointer(ref value));

    /// <param name="index">Any, also outside the array.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void At<T>(T[] values, int index)
        where T : unmanaged => Line((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(values)) + index);

    /// <param name="address">Any: nothing is read from it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Line(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
