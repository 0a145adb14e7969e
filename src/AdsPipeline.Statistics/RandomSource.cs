using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace AdsPipeline.Statistics;

/// <summary>
/// A reproducible xoshiro256++ stream, named by a seed and the identity of the work that draws from it.
/// <see cref="Random"/> promises neither the same numbers in another .NET release nor independent streams for close seeds.
/// A stream belongs to one thread: give each parallel part its own with <see cref="Fork(int)"/>.
/// </summary>
public sealed class RandomSource
{
    private readonly string name;
    private ulong s0, s1, s2, s3;

    /// <param name="seed">The user's seed.</param>
    /// <param name="identity">What the numbers are for, such as "hotspots", "2008", "spruce_beetle".</param>
    public RandomSource(long seed, params ReadOnlySpan<string> identity)
        : this(string.Join('\0', [seed.ToString(CultureInfo.InvariantCulture), .. identity]))
    {
    }

    private RandomSource(string name)
    {
        this.name = name;
        Span<byte> state = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(Encoding.UTF8.GetBytes(name), state);
        s0 = BinaryPrimitives.ReadUInt64LittleEndian(state);
        s1 = BinaryPrimitives.ReadUInt64LittleEndian(state[8..]);
        s2 = BinaryPrimitives.ReadUInt64LittleEndian(state[16..]);
        s3 = BinaryPrimitives.ReadUInt64LittleEndian(state[24..]);
    }

    /// <summary>An independent stream, the same however much has been drawn from this one.</summary>
    public RandomSource Fork(string part) => new($"{name}\0{part}");

    /// <inheritdoc cref="Fork(string)"/>
    public RandomSource Fork(int part) => Fork(part.ToString(CultureInfo.InvariantCulture));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextUInt64()
    {
        ulong a = s0, b = s1, c = s2 ^ a, d = s3 ^ b;
        var result = BitOperations.RotateLeft(a + s3, 23) + a;
        (s0, s1, s2, s3) = (a ^ d, b ^ c, c ^ (b << 17), BitOperations.RotateLeft(d, 45));
        return result;
    }

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextUInt64() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1. Scaling 64 bits leaves a bias below 2^-33.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextIndex(int count) => (int)Math.BigMul(NextUInt64(), (ulong)count, out _);

    /// <summary>Standard normal, by Box and Muller's transform.</summary>
    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * double.CosPi(2 * NextDouble());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shuffle<T>(Span<T> values)
    {
        for (var last = values.Length - 1; last > 0; last--)
        {
            var other = NextIndex(last + 1);
            (values[last], values[other]) = (values[other], values[last]);
        }
    }
}
