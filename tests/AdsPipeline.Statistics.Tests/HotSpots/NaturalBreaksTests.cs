using AdsPipeline.Statistics.HotSpots;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.HotSpots;

public class NaturalBreaksTests
{
    [Fact]
    public void UpperBounds_ThreeClearClusters_FindsThem() =>
        Assert.Equal([3, 22, 100], NaturalBreaks.UpperBounds([21, 1, 2, 100, 3, 20, 22, 1], 3));

    [Fact]
    public void UpperBounds_AnyValues_EqualTheBestOfEverySplit()
    {
        var random = new PCG(1, 1);
        for (var index = 0; index < 100; index++)
        {
            var values = Gen.Int[1, 40].Select(root => (double)root * root).Array[8, 25].Generate(random, null, out _);
            var levels = values.Distinct().Order().ToArray();
            var best = (from low in levels from middle in levels where low <= middle select SumOfSquares(values, [low, middle])).Min();

            Assert.Equal(best, SumOfSquares(values, NaturalBreaks.UpperBounds(values, 3)), 1e-6);
        }
    }

    private static double SumOfSquares(double[] values, double[] bounds) =>
        values.GroupBy(value => bounds.Count(bound => value > bound))
            .Sum(group => group.Sum(value => Math.Pow(value - group.Average(), 2)));
}
