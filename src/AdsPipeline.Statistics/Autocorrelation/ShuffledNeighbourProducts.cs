using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>
/// The tuned kernel of Moran's permutation test: a Fisher-Yates shuffle that sums the products of neighbours as each value settles.
/// It equals a shuffle followed by <see cref="MoransI.NeighbourProducts"/>, in one pass and with half the random numbers.
/// </summary>
internal static class ShuffledNeighbourProducts
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Next(Span<double> values, RandomSource random)
    {
        double sum = 0, previous = 0;
        var unsettled = values.Length;
        for (; unsettled >= 2; unsettled -= 2)
        {
            // The low half of the first product is still uniform and picks the second index, with a bias below n^2 / 2^64.
            var bits = random.NextUInt64();
            var first = Settle(values, unsettled, bits);
            var second = Settle(values, unsettled - 1, bits * (ulong)unsettled);
            sum += first * (previous + second);
            previous = second;
        }

        return unsettled == 1 ? sum + previous * values[0] : sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Settle(Span<double> values, int unsettled, ulong bits)
    {
        var index = (int)Math.BigMul(bits, (ulong)unsettled, out _);
        var chosen = values[index];
        values[index] = values[unsettled - 1];
        values[unsettled - 1] = chosen;
        return chosen;
    }
}
