using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// How often chance takes a block to each multiple of its threshold. Pooling every block gives the
/// chance of a density far more precisely than one cell's few randomizations do.
/// </summary>
internal sealed class ExcessTally
{
    // The leading bits of a float rise with its value: 32 bins to each doubling, from 1 up.
    private const int BinShift = 18;
    private const int Bins = 32 * 24;

    private readonly long[] counts = new long[Bins];

    public static int BinOf(float excess)
    {
        var aboveOne = BitConverter.SingleToInt32Bits(excess) - BitConverter.SingleToInt32Bits(1);
        return Math.Min(Bins - 1, aboveOne >> BinShift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<DenseBlock> blocks)
    {
        foreach (var block in blocks)
        {
            counts[BinOf(block.Excess)]++;
        }
    }

    public void Add(ExcessTally other)
    {
        for (var bin = 0; bin < Bins; bin++)
        {
            counts[bin] += other.counts[bin];
        }
    }

    /// <summary>For each bin, the share of all the blocks looked at that were above its middle.</summary>
    public double[] SharesAbove(double blocksLookedAt)
    {
        var shares = new double[Bins];
        long above = 0;
        for (var bin = Bins - 1; bin >= 0; bin--)
        {
            shares[bin] = (above + (counts[bin] / 2.0)) / blocksLookedAt;
            above += counts[bin];
        }

        return shares;
    }
}
