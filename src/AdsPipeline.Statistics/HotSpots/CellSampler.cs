using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// Draws cells in proportion to risk in constant time: Walker's alias method picks a block of 16 cells, and one vector comparison
/// with the block's cumulative shares picks the cell. That takes a third of the memory of an alias table of cells. Thread-safe.
/// </summary>
internal sealed class CellSampler
{
    private const int BlockSize = 16;

    private readonly int[] firstCells;
    private readonly float[] cumulative;
    private readonly (float Keep, int Other)[] aliases;

    public CellSampler(float[] risk, RiskBand band)
    {
        var (firsts, totals) = (new List<int>(), new List<double>());
        for (var first = 0; first < risk.Length; first += BlockSize)
        {
            double total = 0;
            foreach (var value in risk.AsSpan(first, Math.Min(BlockSize, risk.Length - first)))
            {
                total += band.WeightOf(value);
            }

            if (total > 0)
            {
                firsts.Add(first);
                totals.Add(total);
            }
        }

        firstCells = [.. firsts];
        cumulative = GC.AllocateUninitializedArray<float>(firstCells.Length * BlockSize);
        for (var block = 0; block < firstCells.Length; block++)
        {
            double sum = 0;
            for (int lane = 0, cell = firstCells[block]; lane < BlockSize; lane++, cell++)
            {
                sum += cell < risk.Length ? band.WeightOf(risk[cell]) : 0;
                cumulative[(block * BlockSize) + lane] = (float)(sum / totals[block]);
            }
        }

        aliases = BuildAliases(CollectionsMarshal.AsSpan(totals));
    }

    /// <summary>Fills the span with cell numbers, counted row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(RandomSource random, Span<int> cells)
    {
        // Two short loops without branches let the processor wait for many cache misses at once.
        foreach (ref var cell in cells)
        {
            var block = random.NextIndex(aliases.Length);
            var (keep, other) = aliases[block];
            cell = block + ((other - block) & -(NextSingle(random) >= keep ? 1 : 0));
        }

        foreach (ref var cell in cells)
        {
            var passed = Vector512.LessThanOrEqual(Vector512.Create(cumulative, cell * BlockSize), Vector512.Create(NextSingle(random)));
            cell = firstCells[cell] + BitOperations.PopCount(passed.ExtractMostSignificantBits());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float NextSingle(RandomSource random) => (int)(random.NextUInt64() >> 40) * (1f / (1 << 24));

    // Vose's construction: each block below the mean is topped up from one above it.
    private static (float Keep, int Other)[] BuildAliases(Span<double> weights)
    {
        double mean = 0;
        foreach (var weight in weights)
        {
            mean += weight / weights.Length;
        }

        var table = new (float Keep, int Other)[weights.Length];
        var (small, large) = (new Stack<int>(), new Stack<int>());
        for (var block = 0; block < weights.Length; block++)
        {
            table[block] = (1, block);
            (weights[block] < mean ? small : large).Push(block);
        }

        while (small.TryPop(out var under) && large.TryPop(out var over))
        {
            table[under] = ((float)(weights[under] / mean), over);
            weights[over] -= mean - weights[under];
            (weights[over] < mean ? small : large).Push(over);
        }

        return table;
    }
}
