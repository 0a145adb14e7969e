using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// Draws cells in proportion to risk in constant time: an alias table picks a run of 16 cells, and one comparison with the
/// run's running sums picks the cell. The sums are made afresh, so the table takes under a byte a cell. Thread-safe.
/// </summary>
internal sealed class CellSampler
{
    private const int Half = RiskRuns.Length / 2;
    private const int InFlight = 128;
    private const int Bins = 2048;

    private readonly RiskRuns risk;
    private readonly RiskBand band;
    private readonly AliasTable runs;

    // A power of two that keeps a run's sum within the range of a single.
    private readonly float scale;

    public CellSampler(RiskRuns risk, RiskBand band)
    {
        this.risk = risk;
        this.band = band;
        scale = MathF.ScaleB(1, -Math.Clamp(MathF.ILogB(Math.Min(band.High, risk.Highest)), -120, 120));
        runs = TableOfRuns();
    }

    /// <summary>From this many runs on, reading them in order saves more than it costs.</summary>
    public int LeastRunsInOrder { get; init; } = 1 << 20;

    /// <summary>Fills the span with cell numbers, counted row by row.</summary>
    public void Draw(RandomSource random, Span<int> cells)
    {
        if (runs.Length >= LeastRunsInOrder && cells.Length >= Bins)
        {
            DrawInOrder(random, cells);
            return;
        }

        for (var first = 0; first < cells.Length; first += InFlight)
        {
            DrawTogether(random, cells.Slice(first, Math.Min(InFlight, cells.Length - first)));
        }
    }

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawTogether(RandomSource random, Span<int> draws)
    {
        runs.Draw(random, draws);
        foreach (var run in draws)
        {
            Fetch(run);
        }

        foreach (ref var draw in draws)
        {
            draw = risk.FirstCellOf(draw) + PlaceInRun(draw, AliasTable.NextSingle(random));
        }
    }

    /// <summary>The same draws, looked up in the order of the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawInOrder(RandomSource random, Span<int> cells)
    {
        const int FetchedAhead = 8;
        var buffer = ArrayPool<Lot>.Shared.Rent(2 * cells.Length);
        var lots = buffer.AsSpan(0, cells.Length);
        DrawLots(random, buffer.AsSpan(cells.Length, cells.Length));
        SortRoughly(buffer.AsSpan(cells.Length, cells.Length), lots);
        for (var i = 0; i < lots.Length; i++)
        {
            runs.Fetch(lots[Math.Min(i + FetchedAhead, lots.Length - 1)].Place);
            lots[i].Place = runs.ItemAt(lots[i].Place, lots[i].Chance);
        }

        for (var i = 0; i < lots.Length; i++)
        {
            Fetch(lots[Math.Min(i + FetchedAhead, lots.Length - 1)].Place);
            var lot = lots[i];
            cells[lot.Draw] = risk.FirstCellOf(lot.Place) + PlaceInRun(lot.Place, lot.Share);
        }

        ArrayPool<Lot>.Shared.Return(buffer);
    }

    /// <summary>Takes the random numbers in the order in which <see cref="DrawTogether"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawLots(RandomSource random, Span<Lot> lots)
    {
        for (var first = 0; first < lots.Length; first += InFlight)
        {
            var some = lots.Slice(first, Math.Min(InFlight, lots.Length - first));
            for (var i = 0; i < some.Length; i++)
            {
                some[i].Draw = first + i;
                some[i].Place = random.NextIndex(runs.Length);
            }

            foreach (ref var lot in some)
            {
                lot.Chance = AliasTable.NextSingle(random);
            }

            foreach (ref var lot in some)
            {
                lot.Share = AliasTable.NextSingle(random);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortRoughly(ReadOnlySpan<Lot> lots, Span<Lot> sorted)
    {
        var shift = BitOperations.Log2((uint)runs.Length / Bins) + 1;
        var next = new int[Bins + 1];
        foreach (ref readonly var lot in lots)
        {
            next[(lot.Place >> shift) + 1]++;
        }

        for (var bin = 1; bin < next.Length; bin++)
        {
            next[bin] += next[bin - 1];
        }

        foreach (ref readonly var lot in lots)
        {
            sorted[next[lot.Place >> shift]++] = lot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fetch(int run)
    {
        var values = risk[run];
        Prefetch.Line(ref values[0]);
        Prefetch.Line(ref values[^1]);
        Prefetch.Line(ref risk.FirstCellOf(run));
    }

    /// <summary>Rounding may make the sums uneven, but never picks a cell without weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceInRun(int run, float share)
    {
        var values = risk[run];
        var first = Weights(values);
        var second = Weights(values[Half..]);
        var firstSums = RunningSums(first);
        var secondSums = RunningSums(second) + LastOf(firstSums);
        var weighted = LanesAbove(first, second, Vector256<float>.Zero);
        var beyond = LanesAbove(firstSums, secondSums, LastOf(secondSums) * share) & weighted;
        return Math.Min(BitOperations.TrailingZeroCount(beyond), BitOperations.Log2(weighted));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Weights(ReadOnlySpan<float> risks) => band.WeightsOf(Vector256.Create(risks)) * scale;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AliasTable TableOfRuns()
    {
        var weighted = new int[risk.Count];
        var totals = new double[risk.Count];
        var count = 0;
        for (var run = 0; run < risk.Count; run++)
        {
            weighted[count] = run;
            totals[count] = Vector256.ToScalar(LastOf(RunningSums(Weights(risk[run]) + Weights(risk[run][Half..]))));
            count += totals[count] > 0 ? 1 : 0;
        }

        return new(weighted.AsSpan(0, count), totals.AsSpan(0, count));
    }

    /// <summary>One draw's random numbers. Its place is in the alias table at first, and then its run.</summary>
    private record struct Lot(int Draw, int Place, float Chance, float Share);
}
