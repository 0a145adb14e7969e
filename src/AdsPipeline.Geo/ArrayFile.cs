using System.Runtime.InteropServices;

namespace AdsPipeline.Geo;

/// <summary>Arrays of plain values in a work file, each as its length and then its bytes.</summary>
internal static class ArrayFile
{
    // A span of bytes cannot pass 2 GB, though an array of larger values can.
    private const int ValuesAtOnce = 1 << 22;

    public static void WriteArray<T>(this Stream file, T[] values)
        where T : unmanaged
    {
        file.Write(BitConverter.GetBytes(values.Length));
        for (var start = 0; start < values.Length; start += ValuesAtOnce)
        {
            file.Write(BytesFrom(values, start));
        }
    }

    public static T[] ReadArray<T>(this Stream file)
        where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(ReadLength(file));
        for (var start = 0; start < values.Length; start += ValuesAtOnce)
        {
            file.ReadExactly(BytesFrom(values, start));
        }

        return values;
    }

    private static int ReadLength(Stream file)
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        file.ReadExactly(length);
        return BitConverter.ToInt32(length);
    }

    private static Span<byte> BytesFrom<T>(T[] values, int start)
        where T : unmanaged =>
        MemoryMarshal.AsBytes(values.AsSpan(start, Math.Min(ValuesAtOnce, values.Length - start)));
}
