using System.Numerics;
using System.Runtime.CompilerServices;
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
        var blocks = (risk.Length + BlockSize - 1) / BlockSize;
        firstCells = [.. Enumerable.Range(0, blocks).Select(block => block * BlockSize).Where(first => band.Meets(Block(risk, first)))];
        cumulative = GC.AllocateUninitializedArray<float>(firstCells.Length * BlockSize);
        var totals = new double[firstCells.Length];
        for (var block = 0; block < totals.Length; block++)
        {
            totals[block] = Accumulate(Block(risk, firstCells[block]), band, cumulative.AsSpan(block * BlockSize, BlockSize));
        }

        aliases = BuildAliases(totals);
    }

    /// <summary>Fills the span with cell numbers, counted row by row.</summary>
    public void Draw(RandomSource random, Span<int> cells)
    {
        const int InFlight = 128;
        for (var first = 0; first < cells.Length; first += InFlight)
        {
            DrawTogether(random, cells.Slice(first, Math.Min(InFlight, cells.Length - first)));
        }
    }

    // Each step asks for the memory of the next, so that the draws wait for their cache misses together.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawTogether(RandomSource random, Span<int> draws)
    {
        foreach (ref var draw in draws)
        {
            draw = random.NextIndex(aliases.Length);
            Prefetch.Line(ref aliases[draw]);
        }

        foreach (ref var draw in draws)
        {
            var (keep, other) = aliases[draw];
            draw += (other - draw) & -(NextSingle(random) >= keep ? 1 : 0);
            Prefetch.Line(ref firstCells[draw]);
            Prefetch.Line(ref cumulative[draw * BlockSize]);
            Prefetch.Line(ref cumulative[(draw * BlockSize) + BlockSize - 1]);
        }

        foreach (ref var draw in draws)
        {
            var passed = Vector512.LessThanOrEqual(Vector512.Create(cumulative, draw * BlockSize), Vector512.Create(NextSingle(random)));
            draw = firstCells[draw] + BitOperations.PopCount(passed.ExtractMostSignificantBits());
        }
    }

    private static ReadOnlySpan<float> Block(float[] risk, int first) => risk.AsSpan(first, Math.Min(BlockSize, risk.Length - first));

    /// <summary>Writes running shares, which end at exactly one, and returns the block's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Accumulate(ReadOnlySpan<float> risk, RiskBand band, Span<float> shares)
    {
        Span<double> sums = stackalloc double[BlockSize];
        double total = 0;
        for (var lane = 0; lane < BlockSize; lane++)
        {
            sums[lane] = total += lane < risk.Length ? band.WeightOf(risk[lane]) : 0;
        }

        for (var lane = 0; lane < BlockSize; lane++)
        {
            shares[lane] = (float)(sums[lane] / total);
        }

        return total;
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
