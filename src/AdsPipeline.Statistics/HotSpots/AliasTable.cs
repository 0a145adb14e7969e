using System.Runtime.CompilerServices;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>Draws items in proportion to their weights in constant time, by Walker's alias method. Immutable.</summary>
internal sealed class AliasTable
{
    private readonly Alias[] aliases;

    /// <summary>Vose's construction: each item below the mean is topped up from one above it.</summary>
    /// <param name="weights">One for each item, all positive. Is overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AliasTable(ReadOnlySpan<int> items, Span<double> weights)
    {
        var mean = 0.0;
        foreach (var weight in weights)
        {
            mean += weight / weights.Length;
        }

        aliases = new Alias[items.Length];
        var small = new Stack<int>();
        var large = new Stack<int>();
        for (var index = 0; index < items.Length; index++)
        {
            aliases[index] = new(1, items[index], items[index]);
            (weights[index] < mean ? small : large).Push(index);
        }

        while (small.TryPop(out var under) && large.TryPop(out var over))
        {
            aliases[under] = new((float)(weights[under] / mean), items[under], items[over]);
            weights[over] -= mean - weights[under];
            (weights[over] < mean ? small : large).Push(over);
        }
    }

    /// <summary>Of places, each as likely as any other.</summary>
    public int Length => aliases.Length;

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float NextSingle(RandomSource random) => (int)(random.NextUInt64() >> 40) * (1f / (1 << 24));

    /// <summary>Fills the span with items. All the places are chosen first, so that they wait for their cache misses together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(RandomSource random, Span<int> draws)
    {
        foreach (ref var draw in draws)
        {
            draw = random.NextIndex(aliases.Length);
            Prefetch.Line(ref aliases[draw]);
        }

        foreach (ref var draw in draws)
        {
            draw = ItemAt(draw, NextSingle(random));
        }
    }

    /// <param name="chance">Uniform on [0, 1).</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ItemAt(int place, float chance)
    {
        var (keep, own, other) = aliases[place];
        return own + ((other - own) & -(chance >= keep ? 1 : 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(int place) => Prefetch.Line(ref aliases[place]);

    /// <summary>Two items, and the chance of the first.</summary>
    private readonly record struct Alias(float Keep, int Own, int Other);
}
