using AdsPipeline.Statistics.Density;
using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// The share of the cells that the cell test calls hot when the damage is scattered at random.
/// It is alpha where damage is common. Where it is rare, most surfaces tie at zero, and fewer are hot.
/// </summary>
internal static class ChanceShare
{
    /// <summary>Null under a control, where chance makes no cell hot on most maps.</summary>
    public static double? Of(IReadOnlyList<DamagePatch> patches, Randomizer randomizer, BlockRisk risk, HotSpotOptions options)
    {
        if (options.Control != ErrorControl.None)
        {
            return null;
        }

        var kernelCells = risk.Kernel.Centred.Count(value => value > 0);
        var movesWhole = randomizer is ClusterRandomizer;
        var reachedCells = movesWhole
            ? patches.Sum(patch => kernelCells + ExtraReach(patch.Footprint, risk.Kernel))
            : (double)kernelCells * randomizer.MaxPlacements;
        var reachedBlocks = reachedCells / (risk.Lattice.Side * risk.Lattice.Side);
        var surfaces = options.Randomizations + 1;
        var ranks = HotSpotOptions.RanksWithin(options.Alpha, options.Randomizations);
        var hotCells = 0.0;
        foreach (var (nearby, cells) in risk.Levels)
        {
            var reached = 1 - Math.Exp(-reachedBlocks * nearby);
            hotCells += cells * MeanOfAtMost(ranks, surfaces, reached) / surfaces;
        }

        return hotCells / risk.Grid.CellsAtRisk;
    }

    /// <summary>The cells that an area reaches beyond those of a point; exact for a rectangle.</summary>
    private static double ExtraReach(Footprint footprint, Kernel kernel)
    {
        var box = footprint.Bounds();
        var inside = Math.Min(footprint.Cells.Length, (box.Width - 1.0) * (box.Height - 1));
        return (kernel.Width * (box.Width + box.Height - 2.0)) + inside;
    }

    /// <summary>E[min(limit, X)] for a binomial X: of the surfaces that reach a cell, those that are hot there.</summary>
    private static double MeanOfAtMost(int limit, int trials, double chance)
    {
        if (limit == 0 || chance <= 0)
        {
            return 0;
        }

        var below = limit == 1 ? 0 : trials * chance * Binomial.CDF(chance, trials - 1, limit - 2);
        return below + (limit * (1 - Binomial.CDF(chance, trials, limit - 1)));
    }
}
