using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Density;

/// <summary>Enumerates the places in a tile whose values exceed a limit, a vector at a time.</summary>
internal ref struct OffsetsAbove
{
    private readonly ReadOnlySpan<float> values;
    private readonly ReadOnlySpan<float> limits;
    private readonly float limit;
    private int first = -Vector256<float>.Count;
    private ulong lanes;

    public OffsetsAbove(ReadOnlySpan<float> values, float limit)
    {
        this.values = values;
        this.limit = limit;
    }

    /// <param name="limits">One for each value.</param>
    public OffsetsAbove(ReadOnlySpan<float> values, ReadOnlySpan<float> limits)
    {
        this.values = values;
        this.limits = limits;
    }

    public int Current { get; private set; }

    public readonly OffsetsAbove GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        while (lanes == 0)
        {
            first += Vector256<float>.Count;
            if (first >= Tiling.Cells)
            {
                return false;
            }

            var bound = limits.IsEmpty ? Vector256.Create(limit) : Vector256.Create(limits[first..]);
            var isAbove = Vector256.GreaterThan(Vector256.Create(values[first..]), bound);
            lanes = isAbove.ExtractMostSignificantBits();
        }

        Current = first + BitOperations.TrailingZeroCount(lanes);
        lanes &= lanes - 1;
        return true;
    }
}
