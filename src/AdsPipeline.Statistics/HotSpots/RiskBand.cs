using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// A slice of the total risk, with cells in order of risk. Cells of equal risk are treated alike,
/// so those at either end may belong to the band only in part.
/// </summary>
internal readonly record struct RiskBand(float Low, double LowShare, float High, double HighShare)
{
    public static RiskBand All => new(0, 0, float.PositiveInfinity, 0);

    public double WeightOf(float risk) =>
        risk > Low && risk < High ? risk : risk == Low ? risk * LowShare : risk == High ? risk * HighShare : 0;

    /// <summary>As <see cref="WeightOf"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> WeightsOf(Vector256<float> risks)
    {
        var low = Vector256.Create(Low);
        var high = Vector256.Create(High);
        var shares = Vector256.ConditionalSelect(Vector256.Equals(risks, high), Vector256.Create((float)HighShare), Vector256<float>.One);
        shares = Vector256.ConditionalSelect(Vector256.Equals(risks, low), Vector256.Create((float)LowShare), shares);
        return (risks * shares) & Vector256.GreaterThanOrEqual(risks, low) & Vector256.LessThanOrEqual(risks, high);
    }

    /// <summary>
    /// Bands from low risk to high that hold the given shares of all risk; null if risk has fewer distinct values than that.
    /// </summary>
    public static RiskBand[]? Split(RiskGrid risk, IReadOnlyList<double> shares)
    {
        float[] sorted = [.. risk.Cells().Select(cell => cell.Risk)];
        Array.Sort(sorted);
        if (Levels(sorted).Take(shares.Count).Count() < shares.Count)
        {
            return null;
        }

        var total = Levels(sorted).Last().To;
        var bands = new RiskBand[shares.Count];
        double from = 0;
        for (var band = 0; band < bands.Length; band++)
        {
            var to = band == bands.Length - 1 ? total : from + (shares[band] * total);
            bands[band] = Between(sorted, from, to);
            from = to;
        }

        return bands;
    }

    private static RiskBand Between(float[] sorted, double from, double to)
    {
        var low = Levels(sorted).First(level => level.To > from);
        var high = Levels(sorted).First(level => level.To >= to);
        return new(low.Risk, ShareOf(low), high.Risk, ShareOf(high));

        double ShareOf(Level level) => (Math.Min(level.To, to) - Math.Max(level.From, from)) / (level.To - level.From);
    }

    private static IEnumerable<Level> Levels(float[] sorted)
    {
        double below = 0;
        for (int first = 0, next = 1; first < sorted.Length; next++)
        {
            if (next == sorted.Length || sorted[next] != sorted[first])
            {
                var level = new Level(sorted[first], below, below + ((double)sorted[first] * (next - first)));
                yield return level;
                (first, below) = (next, level.To);
            }
        }
    }

    /// <summary>The cells of one risk value, as a stretch of the cumulative risk.</summary>
    private readonly record struct Level(float Risk, double From, double To);
}
