using System.Collections;
using AdsPipeline.Statistics.Adaptive;

namespace AdsPipeline.Statistics.Tests.Adaptive;

internal static class TestGrids
{
    /// <summary>A negative count marks a cell as outside.</summary>
    public static CountGrid From(int[][] strips) => new(
        strips.Length,
        strips[0].Length,
        strips.SelectMany((strip, row) => strip.Select((count, column) => (new GridCell(row, column), (double)Math.Max(count, 0)))),
        new BitArray([.. strips.SelectMany(strip => strip).Select(count => count < 0)]));

    /// <summary>Synthetic clusters of trees on a grid of the paper's size.</summary>
    public static CountGrid Clustered(int clusters, int treesEach, double spread)
    {
        var random = new RandomSource(1, "clusters");
        var trees =
            from centre in Enumerable.Range(0, clusters).Select(_ => (Strip: random.NextIndex(162), Column: random.NextIndex(69)))
            from tree in Enumerable.Range(0, treesEach)
            let cell =
                new GridCell((int)(centre.Strip + spread * random.NextNormal()), (int)(centre.Column + spread * random.NextNormal()))
            where cell is { Strip: >= 0 and < 162, Column: >= 0 and < 69 }
            select (cell, 1.0);
        return new(162, 69, trees);
    }

    public static List<int[]> EverySample(int strips, int sampleSize) =>
    [
        .. Enumerable.Range(0, 1 << strips).Where(bits => int.PopCount(bits) == sampleSize)
            .Select(bits => Enumerable.Range(0, strips).Where(strip => (bits >> strip & 1) == 1).ToArray()),
    ];
}
