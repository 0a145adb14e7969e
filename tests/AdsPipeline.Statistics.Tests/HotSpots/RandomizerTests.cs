using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using MathNet.Numerics.Distributions;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.HotSpots;

public class RandomizerTests
{
    // 75 cells, so the last block is short; many ties, zeros and a NaN.
    private static readonly float[] Risk = [float.NaN, .. Enumerable.Range(1, 74).Select(cell => cell is > 15 and < 34 ? 0f : cell % 7)];
    private static readonly double[] Sizes =
        [.. Enumerable.Range(0, 40).Select(index => index < 28 ? 1.0 + (index % 3) : index < 37 ? 50 : 200)];

    [Theory]
    [InlineData(RandomizationAlgorithm.Trees, 0.013)]
    [InlineData(RandomizationAlgorithm.Trees, 1)]
    [InlineData(RandomizationAlgorithm.Trees, 1e7)]
    [InlineData(RandomizationAlgorithm.GrownClusters, 0.013)]
    [InlineData(RandomizationAlgorithm.GrownClusters, 1e7)]
    [InlineData(RandomizationAlgorithm.Clusters, 1)]
    [InlineData(RandomizationAlgorithm.RankedClusters, 1)]
    public void Draw_AnyAlgorithm_KeepsTheTotalOnCellsAtRisk(RandomizationAlgorithm algorithm, double scale) =>
        Assert.All(Draws(algorithm, 50, scale), draw =>
        {
            Assert.Equal(1, draw.Sum(placement => placement.Weight) / (Sizes.Sum() * scale), 1e-12);
            Assert.All(draw, placement => Assert.True(Risk[placement.Cell] > 0));
        });

    [Theory]
    [InlineData(RandomizationAlgorithm.Clusters)]
    [InlineData(RandomizationAlgorithm.RankedClusters)]
    public void Draw_WholeClusters_KeepEverySizeAndShape(RandomizationAlgorithm algorithm) =>
        Assert.All(Draws(algorithm, 5),
            draw => Assert.Equal(Sizes.Index(), draw.Select(placement => (placement.Feature, placement.Weight)).Order()));

    [Theory]
    [InlineData(RandomizationAlgorithm.GrownClusters)]
    [InlineData(RandomizationAlgorithm.Clusters)]
    [InlineData(RandomizationAlgorithm.RankedClusters)]
    public void Draw_Clusters_OccurInProportionToRisk(RandomizationAlgorithm algorithm) =>
        AssertProportionalToRisk(Draws(algorithm, 3000).SelectMany(draw => draw).CountBy(placement => placement.Cell)
            .ToDictionary(cell => cell.Key, cell => (double)cell.Value));

    [Theory]
    [InlineData(1114)]
    [InlineData(30)]
    public void Draw_Trees_FallInProportionToRisk(int trees) =>
        AssertProportionalToRisk(Draws(RandomizationAlgorithm.Trees, 1000, trees / Sizes.Sum()).SelectMany(draw => draw)
            .AggregateBy(placement => placement.Cell, 0.0, (sum, placement) => sum + placement.Weight).ToDictionary());

    [Fact]
    public void Draw_GrownClusters_KeepTheirNumberAndGrowInProportionToRisk()
    {
        var draws = Draws(RandomizationAlgorithm.GrownClusters, 1000);

        Assert.All(draws, draw => Assert.Equal(Sizes.Length, draw.Count(placement => placement.Weight >= 1)));
        Assert.Equal(3, Growth(6) / Growth(2), 0.1);
        double Growth(float risk) => draws.SelectMany(draw => draw).Where(site => Risk[site.Cell] == risk).Average(site => site.Weight - 1);
    }

    [Fact]
    public void Draw_RankedClusters_NeverPutALargerClassInLowerRisk()
    {
        var risks = Draws(RandomizationAlgorithm.RankedClusters, 200).SelectMany(draw => draw)
            .ToLookup(placement => Math.Max(placement.Weight, 3), placement => Risk[placement.Cell]);

        Assert.Equal((1, 5), (risks[3].Min(), risks[3].Max()));
        Assert.Equal((5, 6), (risks[50].Min(), risks[50].Max()));
        Assert.Equal(6, risks[200].Min());
    }

    [Theory]
    [InlineData(new float[] { 1, 1, 2, 0 }, new double[] { 1, 5, 9 }, 3, "Risk has fewer than 3 distinct values")]
    [InlineData(new float[] { 1, 2, 3, 0 }, new double[] { 4, 4, 4 }, 3, "all of one size")]
    [InlineData(new float[] { 1, 2, 3, 0 }, new double[] { 4, 4, 9 }, 4, "used 2 groups")]
    public void Create_TooFewDistinctValues_SaysWhatRan(float[] risk, double[] sizes, int algorithm, string note)
    {
        var randomizer = Randomizer.Create([.. sizes.Select(size => At(0, 0, size))], new(risk, 2), new());

        Assert.Equal(algorithm, (int)randomizer.Algorithm);
        Assert.Contains(note, randomizer.Note);
    }

    private static List<Placement>[] Draws(RandomizationAlgorithm algorithm, int count, double scale = 1)
    {
        WeightedFeature[] features = [.. Sizes.Select(size => At(0, 0, size * scale))];
        var randomizer = Randomizer.Create(features, new(Risk, 15), new() { Algorithm = algorithm });
        var random = new RandomSource(1);
        var draws = Enumerable.Range(0, count).Select(_ => new List<Placement>()).ToArray();
        Array.ForEach(draws, draw => randomizer.Draw(random, draw));
        Assert.Equal(algorithm, randomizer.Algorithm);
        return draws;
    }

    private static void AssertProportionalToRisk(Dictionary<int, double> counts)
    {
        var cells = Risk.Index().Where(cell => cell.Item > 0).ToArray();
        var perRisk = counts.Values.Sum() / cells.Sum(cell => cell.Item);
        var chiSquare =
            cells.Sum(cell => Math.Pow(counts.GetValueOrDefault(cell.Index) - (perRisk * cell.Item), 2) / (perRisk * cell.Item));
        Assert.InRange(ChiSquared.CDF(cells.Length - 1, chiSquare), 0.001, 0.999);
    }
}
