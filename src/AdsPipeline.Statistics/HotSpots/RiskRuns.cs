using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// A grid's risk without its empty ground: the runs of 16 cells that have any, and a bit for every cell.
/// It is filled strip by strip, so a national grid is never whole in memory. Once full, it is safe to read from any thread.
/// </summary>
internal sealed class RiskRuns(int cells)
{
    public const int Length = 16;

    private const int ChunkShift = 12, RunsInChunk = 1 << ChunkShift;

    private readonly List<float[]> chunks = [];
    private readonly List<int> firstCells = [];
    private readonly ulong[] bits = new ulong[(cells / 64) + 2];
    private int added;

    public int Count => firstCells.Count;

    public int CellsAtRisk { get; private set; }

    public float Highest { get; private set; }

    /// <summary>Set for each cell at risk, from the lowest bit of the first word.</summary>
    public ReadOnlySpan<ulong> Bits => bits.AsSpan(0, (cells + 63) / 64);

    /// <summary>A run's values, with zero for NaN.</summary>
    public Span<float> this[int run]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => chunks[run >> ChunkShift].AsSpan((run & (RunsInChunk - 1)) * Length, Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref int FirstCellOf(int run) => ref CollectionsMarshal.AsSpan(firstCells)[run];

    /// <summary>The bits of 64 cells running.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong BitsFrom(int cell)
    {
        var word = cell >> 6;
        return (bits[word] >> cell) | (bits[word + 1] << 1 << ~cell);
    }

    public float ValueOf(int cell) => firstCells.BinarySearch(cell & -Length) is >= 0 and var run ? this[run][cell % Length] : 0;

    /// <param name="values">The next cells. Only the last strip may end inside a run.</param>
    /// <exception cref="ArgumentException">A value is negative or infinite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> values)
    {
        for (; values.Length >= Length; values = values[Length..])
        {
            AddRun(Vector256.Create(values), Vector256.Create(values[(Length / 2)..]));
        }

        if (!values.IsEmpty)
        {
            Add([.. values, .. new float[Length - values.Length]]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRun(Vector256<float> first, Vector256<float> second)
    {
        var zero = Vector256<float>.Zero;
        first &= Vector256.Equals(first, first);
        second &= Vector256.Equals(second, second);
        if (first != zero || second != zero)
        {
            Store(first, second);
        }

        added += Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Vector256<float> first, Vector256<float> second)
    {
        var zero = Vector256<float>.Zero;
        var greater = Vector256.MaxNative(first, second);
        if (Vector256.GreaterThanAny(greater, Vector256.Create(Highest)))
        {
            for (var lane = 0; lane < Vector256<float>.Count; lane++)
            {
                Highest = Math.Max(Highest, greater[lane]);
            }
        }

        if (float.IsInfinity(Highest) || Vector256.LessThanAny(Vector256.MinNative(first, second), zero))
        {
            throw new ArgumentException("Risk must be finite and never negative.");
        }

        if (Count % RunsInChunk == 0)
        {
            chunks.Add(GC.AllocateUninitializedArray<float>(RunsInChunk * Length));
        }

        first.CopyTo(this[Count]);
        second.CopyTo(this[Count][(Length / 2)..]);
        firstCells.Add(added);
        ulong atRisk = Vector256.GreaterThan(first, zero).ExtractMostSignificantBits()
            | (Vector256.GreaterThan(second, zero).ExtractMostSignificantBits() << (Length / 2));
        bits[added >> 6] |= atRisk << added;
        CellsAtRisk += BitOperations.PopCount(atRisk);
    }
}
