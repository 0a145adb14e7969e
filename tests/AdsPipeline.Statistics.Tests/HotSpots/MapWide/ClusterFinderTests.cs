using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using AdsPipeline.Statistics.HotSpots.MapWide;

namespace AdsPipeline.Statistics.Tests.HotSpots.MapWide;

public class ClusterFinderTests
{
    [Theory]
    [InlineData(1, 90, 70)]
    [InlineData(2, 11, 300)]
    [InlineData(3, 301, 9)]
    public void SearchObserved_PatchesThatOverhangTheGrid_FindsThePlainClusters(int seed, int columns, int rows)
    {
        var random = new RandomSource(seed);
        var grid = new RiskGrid([.. Enumerable.Range(0, columns * rows).Select(_ => (float)random.NextIndex(3))], columns);
        var risk = new BlockRisk(grid, new(KernelShape.Quartic, 1000, 200));
        var patches = new BlockPatches([.. Enumerable.Range(0, 60).Select(_ => Rectangle(random, columns, rows))], [], risk);
        var rule = new ClusterRule(patches, risk, 0.2, new());
        var finder = new ClusterFinder(patches, new(patches.Features, risk.Lattice, new()), rule, risk.Lattice, new());

        // An earlier search must leave nothing behind.
        finder.SearchRandomized(random);
        finder.SearchObserved();

        var found = finder.DenseBlocks.ToArray().GroupBy(dense => finder.ClusterOf(dense.Block), dense => dense.Block).ToList();
        Assert.True(found.Count > 1);
        Assert.Equal(
            PlainClusters(patches, rule, risk.Lattice).OrderBy(blocks => blocks[0]),
            found.Select(blocks => blocks.Order().ToList()).OrderBy(blocks => blocks[0]));
    }

    private static List<List<int>> PlainClusters(BlockPatches patches, ClusterRule rule, BlockLattice lattice)
    {
        var density = DensityEstimator.Estimate(patches.Features, lattice.Kernel, lattice.Blocks.Columns, lattice.Blocks.Rows).ToArray();
        var free = Enumerable.Range(0, density.Length).Where(block => density[block] > rule.Thresholds[BlockStamps.Lead + block]).ToHashSet();
        List<int> Flood(int block) => free.Remove(block) ? [block, .. lattice.Blocks.Beside(block).SelectMany(Flood)] : [];
        return
        [
            .. from patch in patches.Features
               let blocks = Flood(patches.BlockAt(patch.Footprint.Column, patch.Footprint.Row))
               where blocks.Count > 0
               select blocks.Order().ToList(),
        ];
    }

    private static DamagePatch Rectangle(RandomSource random, int columns, int rows)
    {
        var (left, top) = (random.NextIndex(columns + 20) - 20, random.NextIndex(rows + 6) - 4);
        var width = 1 + random.NextIndex(30);
        CellShare[] cells = [.. Enumerable.Range(0, 2 * width).Select(at => new CellShare(left + (at % width), top + (at / width), 1))];
        return new(Footprint.Area(cells), 1 + random.NextDouble(), 0);
    }
}
