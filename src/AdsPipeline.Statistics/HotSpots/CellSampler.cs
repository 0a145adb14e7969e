using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// Draws cells in proportion to risk in constant time: Walker's alias method picks a block of 16 cells, and one comparison
/// with the block's running sums picks the cell. The sums are made afresh from the risk, so the table takes under a byte a cell.
/// Thread-safe.
/// </summary>
internal sealed class CellSampler
{
    private const int Half = 8, BlockSize = 2 * Half;

    private readonly float[] risk;
    private readonly RiskBand band;
    private readonly Alias[] aliases;

    // The cells after the last whole block, padded with zeros.
    private readonly float[] tail = new float[BlockSize];

    // A power of two that keeps a block's sum within the range of a single.
    private readonly float scale;

    /// <param name="risk">Is kept, so leave it unchanged.</param>
    public CellSampler(float[] risk, RiskBand band)
    {
        this.risk = risk;
        this.band = band;
        risk.AsSpan(risk.Length & -BlockSize).CopyTo(tail);
        var highest = Math.Min(band.High, TensorPrimitives.MaxNumber<float>(risk));
        scale = MathF.ScaleB(1, -Math.Clamp(MathF.ILogB(highest), -120, 120));
        aliases = BuildAliases();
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float NextSingle(RandomSource random) => (int)(random.NextUInt64() >> 40) * (1f / (1 << 24));

    // An index beyond the vector gives zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> RunningSums(Vector256<float> values)
    {
        values += Vector256.Shuffle(values, Vector256.Create(8, 0, 1, 2, 3, 4, 5, 6));
        values += Vector256.Shuffle(values, Vector256.Create(8, 8, 0, 1, 2, 3, 4, 5));
        return values + Vector256.Shuffle(values, Vector256.Create(8, 8, 8, 8, 0, 1, 2, 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> LastOf(Vector256<float> values) => Vector256.Shuffle(values, Vector256.Create(Half - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint LanesAbove(Vector256<float> first, Vector256<float> second, Vector256<float> limit) =>
        Vector256.GreaterThan(first, limit).ExtractMostSignificantBits()
        | (Vector256.GreaterThan(second, limit).ExtractMostSignificantBits() << Half);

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
            var (keep, own, other) = aliases[draw];
            draw = own + ((other - own) & -(NextSingle(random) >= keep ? 1 : 0));
            Prefetch.Line(ref risk[draw]);
            Prefetch.Line(ref risk[Math.Min(risk.Length, draw + BlockSize) - 1]);
        }

        foreach (ref var draw in draws)
        {
            draw += PlaceInBlock(draw, NextSingle(random));
        }
    }

    /// <summary>Rounding may make the sums uneven, but never picks a cell without weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceInBlock(int firstCell, float share)
    {
        var (first, second) = Weights(firstCell);
        var firstSums = RunningSums(first);
        var secondSums = RunningSums(second) + LastOf(firstSums);
        var weighted = LanesAbove(first, second, Vector256<float>.Zero);
        var beyond = LanesAbove(firstSums, secondSums, LastOf(secondSums) * share) & weighted;
        return Math.Min(BitOperations.TrailingZeroCount(beyond), BitOperations.Log2(weighted));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<float> First, Vector256<float> Second) Weights(int firstCell)
    {
        ReadOnlySpan<float> block = firstCell <= risk.Length - BlockSize ? risk.AsSpan(firstCell, BlockSize) : tail;
        return (band.WeightsOf(Vector256.Create(block)) * scale, band.WeightsOf(Vector256.Create(block[Half..])) * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float TotalOf(int firstCell)
    {
        var (first, second) = Weights(firstCell);
        return LastOf(RunningSums(first + second))[0];
    }

    // Vose's construction: each block below the mean is topped up from one above it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Alias[] BuildAliases()
    {
        var blocks = 0;
        var sum = 0.0;
        for (var first = 0; first < risk.Length; first += BlockSize)
        {
            var total = TotalOf(first);
            blocks += total > 0 ? 1 : 0;
            sum += total;
        }

        var mean = sum / blocks;
        var table = new Alias[blocks];
        var weights = new double[blocks];
        var small = new Stack<int>();
        var large = new Stack<int>();
        for (int first = 0, block = 0; block < blocks; first += BlockSize)
        {
            weights[block] = TotalOf(first);
            if (weights[block] > 0)
            {
                table[block] = new(1, first, first);
                (weights[block] < mean ? small : large).Push(block++);
            }
        }

        while (small.TryPop(out var under) && large.TryPop(out var over))
        {
            table[under] = new((float)(weights[under] / mean), table[under].Own, table[over].Own);
            weights[over] -= mean - weights[under];
            (weights[over] < mean ? small : large).Push(over);
        }

        return table;
    }

    /// <summary>The first cells of two blocks, and the chance of the first.</summary>
    private readonly record struct Alias(float Keep, int Own, int Other);
}
