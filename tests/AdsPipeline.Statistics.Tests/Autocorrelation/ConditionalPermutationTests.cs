using AdsPipeline.Statistics.Autocorrelation;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Autocorrelation;

public class ConditionalPermutationTests
{
    [Theory]
    [InlineData(30, -2, 40)]
    [InlineData(360, 0, 2)]
    public void Test_EqualsCountingEachSitesDrawsOneByOne(int cells, int least, int grids) => Gen.Int[least, 4].Array[cells].Sample(
        grid =>
        {
            // Negative cells are holes. Whole values tie often and exactly. The larger grid has enough inner cells for sorting.
            var kept = grid.Index().Where(cell => cell.Item >= 0).ToList();
            var neighbours = Neighbours.Queen([.. kept.Select(cell => (cell.Index % 6, cell.Index / 6))]);
            var sites = Enumerable.Range(0, kept.Count).ToArray();
            var values = sites.Select(site => kept[site].Item + 1.0).ToArray();
            var sums = sites.Select(site => neighbours[site].ToArray().Sum(other => values[other])).ToArray();
            var permutation = new ConditionalPermutation(kept.Count, sites.Max(site => neighbours[site].Length), 203, new(1));

            var plain = sites.Select(site =>
            {
                var k = neighbours[site].Length;
                var drawn = Enumerable.Range(0, k == 0 ? 0 : 203)
                    .Select(draw => permutation.Sample(draw).Where(other => other != site).Take(k).Sum(other => values[other])).ToList();
                return new PermutationTest(drawn.Count, drawn.Count(sum => sum >= sums[site]), drawn.Count(sum => sum <= sums[site]));
            });
            Assert.Equal(plain, permutation.Test(values, sums, neighbours));
        },
        seed: "0000000000001", iter: grids, threads: 1);
}
