using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>The sum and the sum of squares of eight series on some transects.</summary>
internal readonly record struct LaneSums(Vector512<double> Sum, Vector512<double> Squares)
{
    /// <summary>Transects are taken in pairs, because each addition to a running sum must wait for the one before.</summary>
    /// <param name="ranks">At least two.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneSums Of(ReadOnlySpan<int> ranks, ReadOnlySpan<Vector512<double>> values)
    {
        var one = values[ranks[0]];
        var other = values[ranks[1]];
        var sum = one + other;
        var squares = (one * one) + (other * other);
        for (var position = 3; position < ranks.Length; position += 2)
        {
            one = values[ranks[position - 1]];
            other = values[ranks[position]];
            sum += one + other;
            squares += (one * one) + (other * other);
        }

        if (ranks.Length % 2 == 1)
        {
            one = values[ranks[^1]];
            sum += one;
            squares += one * one;
        }

        return new LaneSums(sum, squares);
    }

    /// <summary>The squared deviations from the mean.</summary>
    /// <param name="perValue">One over the number of transects.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Deviations(double perValue) => Squares - (Sum * Sum * perValue);
}
