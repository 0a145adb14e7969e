using AdsPipeline.Statistics.Adaptive;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Adaptive;

public class AdaptiveDesignTests
{
    private static readonly Gen<int[][]> SmallGrid =
        Gen.Frequency((5, Gen.Const(0)), (5, Gen.Int[1, 9]), (1, Gen.Const(-1))).Array[5].Array[2, 8];

    [Fact]
    public void Estimate_WorkedByHand_Agrees()
    {
        // With 2 strips of 4, the network of 6 trees has π = 5/6, that of 4 has π = 1/2, and both are met with π = 1/3.
        var design = new AdaptiveDesign(TestGrids.From([[1, 0, 0], [5, 0, 0], [0, 0, 0], [0, 0, 4]]));

        var estimate = design.Estimate([0, 3]);

        Assert.Equal(7.2 + 8, estimate.Total, 9);
        Assert.Equal(7.2 * 7.2 / 6 + 8 * 8 / 2.0 + 2 * 7.2 * 8 * (1 - 5 / 12.0 * 3), estimate.Variance.Value, 9);
        Assert.Equal((10, 10), (estimate.CellsVisited, estimate.TreesCounted));
        Assert.Equal(10, estimate.Interval().Value.Lower);
        Assert.Equal(15.2 + 12.7062 * Math.Sqrt(11.84), estimate.Interval().Value.Upper, 0.001);
    }

    [Fact]
    public void Estimate_EverySampleOfSmallGrids_IsUnbiasedInTotalAndVariance() =>
        Gen.Select(SmallGrid, Gen.Int[2, 8], Gen.Int[1, 4]).Sample(
            (counts, wanted, minCount) =>
            {
                var (design, sampleSize) = (new AdaptiveDesign(TestGrids.From(counts), minCount), Math.Min(wanted, counts.Length));
                double truth = counts.Sum(strip => strip.Sum(count => Math.Max(count, 0)));

                var estimates = TestGrids.EverySample(counts.Length, sampleSize).ConvertAll(design.Estimate);

                var variance = estimates.Average(estimate => Math.Pow(estimate.Total - truth, 2));
                Assert.Equal(truth, estimates.Average(estimate => estimate.Total), 1e-9);
                Assert.Equal(variance, estimates.Average(estimate => estimate.Variance.Value), 1e-7);
                Assert.Equal(variance, design.ExactVariance(sampleSize), 1e-7);
                Assert.Equal(estimates.Average(estimate => estimate.CellsVisited), design.ExpectedCells(sampleSize), 1e-9);
            },
            seed: "0000000000b1", iter: 300, threads: 1);

    [Fact]
    public void Estimate_CellsVisited_AreThoseThatACrewWouldWalk() =>
        Gen.Select(SmallGrid, Gen.Int[1, 4]).Sample(
            (counts, minCount) =>
            {
                var design = new AdaptiveDesign(TestGrids.From(counts), minCount);

                Assert.All(TestGrids.EverySample(counts.Length, 2), strips =>
                    Assert.Equal(Walk(counts, strips, minCount), design.Estimate(strips).CellsVisited));
            },
            seed: "0000000000b2", iter: 100, threads: 1);

    [Fact]
    public void Estimate_NetworkOfAMillionCells_IsFoundWhole()
    {
        var grid =
            new CountGrid(1000, 1000, Enumerable.Range(0, 1_000_000).Select(index => (new GridCell(index / 1000, index % 1000), 2.0)));

        Assert.Equal(new(2_000_000, 0, 2, 1_000_000, 2_000_000), new AdaptiveDesign(grid).Estimate([3, 700]));
    }

    [Fact]
    public void Estimate_SampleWhoseBinomialsOverflow_IsThePlainExpansionForLoneCells()
    {
        var grid = new CountGrid(5000, 2, Enumerable.Range(0, 5000).Select(strip => (new GridCell(strip, strip % 2), 1.0 + strip % 7)));
        var strips = Enumerable.Range(0, 2500).Select(index => 2 * index).ToArray();

        var (adaptive, plain) = (new AdaptiveDesign(grid).Estimate(strips), ConventionalDesigns.FromStrips(grid, strips));

        Assert.Equal(plain.Total, adaptive.Total, 1e-6);
        Assert.Equal(plain.Variance.Value, adaptive.Variance.Value, 1e-3);
    }

    [Fact]
    public void Estimate_OneStrip_HasNoVariance()
    {
        var estimate = new AdaptiveDesign(TestGrids.From([[3], [0], [0]])).Estimate([0]);

        Assert.Equal(9, estimate.Total, 9);
        Assert.Null(estimate.Variance);
        Assert.Null(estimate.Interval());
    }

    [Theory]
    [InlineData(new int[0])]
    [InlineData(new[] { 1, 1 })]
    [InlineData(new[] { 0, 3 })]
    public void Estimate_ImpossibleStrips_Throws(int[] strips) =>
        Assert.Throws<ArgumentException>(() => new AdaptiveDesign(TestGrids.From([[3], [0], [0]])).Estimate(strips));

    private static int Walk(int[][] counts, int[] strips, int minCount)
    {
        var seen = new HashSet<(int, int)>();
        void Visit(int row, int column)
        {
            if (row >= 0 && row < counts.Length && column is >= 0 and < 5 && counts[row][column] >= 0 && seen.Add((row, column))
                && counts[row][column] >= minCount)
            {
                Visit(row - 1, column);
                Visit(row + 1, column);
                Visit(row, column - 1);
                Visit(row, column + 1);
            }
        }

        foreach (var (row, column) in strips.SelectMany(_ => Enumerable.Range(0, 5), (row, column) => (row, column)))
        {
            Visit(row, column);
        }

        return seen.Count;
    }
}
