using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>
/// Whether designs rank alike from one block to the next more than chance allows: Ha (2015), eq. 3.15, corrected for ties.
/// </summary>
internal readonly record struct FriedmanTest(double ChiSquared, int DegreesOfFreedom, double P)
{
    /// <summary>1 for the smallest; ties share their mean rank. Values that differ only by rounding are tied.</summary>
    public static double[] Ranks(IEnumerable<double> values) =>
        ArrayStatistics.RanksInplace([.. values.Select(value => (double)(float)value)]);

    /// <param name="blocks">Each block's value for every design.</param>
    /// <returns>Null with fewer than two blocks or designs, or if all are tied.</returns>
    public static FriedmanTest? Of(IReadOnlyList<double[]> blocks)
    {
        if (blocks.Count < 2 || blocks[0].Length < 2)
        {
            return null;
        }

        var ranks = blocks.Select(Ranks).ToList();
        var designs = blocks[0].Length;
        var middle = (designs + 1) / 2.0;
        var between = Enumerable.Range(0, designs).Sum(design => Math.Pow(ranks.Sum(block => block[design] - middle), 2));
        var overall = ranks.Sum(block => block.Sum(rank => Math.Pow(rank - middle, 2)));
        if (overall == 0)
        {
            return null;
        }

        // The paper gives n - 1 degrees of freedom; they are the number of designs less one.
        var statistic = (designs - 1) * between / overall;
        return new FriedmanTest(statistic, designs - 1, SpecialFunctions.GammaUpperRegularized((designs - 1) / 2.0, statistic / 2));
    }
}
