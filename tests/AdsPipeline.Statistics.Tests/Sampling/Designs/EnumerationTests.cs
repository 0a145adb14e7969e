using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Sampling.Designs;

/// <summary>Every design against a list of all its possible samples.</summary>
public class EnumerationTests
{
    private static readonly double[] Damage = Populations.Damage;
    private static readonly double Total = Damage.Sum();

    public static TheoryData<string> DesignsWithProbabilities => [.. SamplingDesigns.Names.Where(name => name != "pps")];

    [Theory]
    [InlineData("srs", 1)]
    [InlineData("stratified", 2)]
    [InlineData("optimal", 2)]
    [InlineData("two_per_stratum", 3)]
    [InlineData("nonaligned", 7)]
    public void Estimate_AllStratifiedSamples_IsUnbiasedWithTheExactVariance(string name, int groups)
    {
        var design = SamplingDesigns.Create(name, Populations.Small, 7);
        var estimates = Subsets(12, 7).Where(sample => Strata.Cut(12, groups).All(group =>
                sample.Count(rank => rank >= group.Start && rank < group.Start + group.Count)
                == Math.Round(design.Probabilities.Skip(group.Start).Take(group.Count).Sum())))
            .Select(sample => design.EstimateFrom(sample, Damage)).ToList();

        var variance = estimates.Average(estimate => Math.Pow(estimate.Total - Total, 2));
        Assert.Equal(Total, estimates.Average(estimate => estimate.Total), 1e-9);
        Assert.Equal(variance, design.ExactVariance(Damage).Value, 1e-7);
        if (name != "nonaligned")
        {
            Assert.Equal(variance, estimates.Average(estimate => estimate.Variance), 1e-7);
        }
    }

    [Theory]
    [InlineData("systematic")]
    [InlineData("difference")]
    [InlineData("recommended")]
    public void Estimate_AllSystematicSamplesOfAnySize_IsUnbiasedWithTheExactVariance(string name)
    {
        for (var size = 2; size <= 12; size++)
        {
            var design = (SystematicDesign)SamplingDesigns.Create(name, Populations.Small, size);
            var errors = design.Samples().Select(one => (one.Probability, Error: design.EstimateFrom(one.Sample, Damage).Total - Total))
                .ToList();
            Assert.Equal(0, errors.Sum(one => one.Probability * one.Error), 1e-6);
            Assert.Equal(errors.Sum(one => one.Probability * one.Error * one.Error), design.ExactVariance(Damage).Value, 1e-6);
        }
    }

    [Fact]
    public void Samples_AnyFrame_HaveTheRightSizeAndProbabilities() =>
        Gen.Select(Gen.Double[-9, 9].Array[2, 40], Gen.Double[0, 1]).Sample(
            (logForest, fraction) =>
            {
                var size = 2 + (int)(fraction * (logForest.Length - 2));
                var design = new RecommendedDesign(new DesignInputs(Array.ConvertAll(logForest, Math.Exp), 1), size);
                var samples = design.Samples().Select(one => (Sample: one.Sample.ToArray(), one.Probability)).ToList();
                Assert.All(samples, one => Assert.Equal(size, one.Sample.Distinct().Count()));
                Assert.All(design.Probabilities, (chance, rank) =>
                    Assert.Equal(chance, samples.Where(one => one.Sample.Contains(rank)).Sum(one => one.Probability), 1e-8));
            },
            seed: "0000000000001",
            iter: 100,
            threads: 1);

    [Theory]
    [MemberData(nameof(DesignsWithProbabilities))]
    public void Draw_ManyTimes_TakesEachTransectWithItsProbability(string name)
    {
        const int Draws = 20_000;
        var design = SamplingDesigns.Create(name, Populations.Small, 5);
        var counts = design.Draw(new RandomSource(1, name), Draws).CountBy(rank => rank).ToDictionary();
        Assert.All(design.Probabilities, (chance, rank) =>
            Assert.Equal(chance, (double)counts[rank] / Draws, (4 * Math.Sqrt(chance * (1 - chance) / Draws)) + 1e-12));
    }

    [Theory]
    [MemberData(nameof(DesignsWithProbabilities))]
    public void Estimate_WholeFrame_IsExact(string name)
    {
        var design = SamplingDesigns.Create(name, Populations.Small, 12);
        var estimate = design.EstimateFrom(design.Draw(new RandomSource(1)), Damage);
        Assert.All([estimate.Total, estimate.Lower, estimate.Upper], value => Assert.Equal(Total, value, 1e-9));
    }

    [Fact]
    public void Draw_PublishedPps_FollowsOneByOneDrawsAndIsBiased()
    {
        double[] forest = [6, 3, 1], damage = [0, 0, 10];
        var design = new PpsDesign(forest, 2);
        var samples = design.Draw(new RandomSource(1), 40_000).Chunk(2).ToList();

        // The third is missed by drawing the first and then the second, or the reverse.
        var missed = (0.6 * 3 / 4) + (0.3 * 6 / 7);
        Assert.Equal(missed, samples.Average(sample => sample.Contains(2) ? 0.0 : 1), 0.01);
        Assert.Equal(50 * (1 - missed), samples.Average(sample => design.EstimateFrom(sample, damage).Total), 0.5);
    }

    [Fact]
    public void Draw_PublishedPpsWithOneHugeTransect_SharesTheRestBySize() =>
        Assert.Equal(0.75, new PpsDesign([1, 1e12, 3], 2).Draw(new RandomSource(1), 20_000).Count(rank => rank == 2) / 20_000.0, 0.015);

    [Fact]
    public void Draw_LocalPivotal_RarelyTakesNeighbours()
    {
        var samples = new LocalPivotalDesign(100, 20).Draw(new RandomSource(1), 500).Chunk(20);
        var neighbours = samples.Average(sample => sample.Zip(sample.Skip(1)).Count(pair => pair.Second == pair.First + 1));

        // Simple random sampling has n(n - 1)/N = 3.8 such pairs.
        Assert.InRange(neighbours, 0.01, 1);
    }

    private static IEnumerable<int[]> Subsets(int frameSize, int size) =>
        Enumerable.Range(0, 1 << frameSize).Where(mask => int.PopCount(mask) == size)
            .Select(mask => Enumerable.Range(0, frameSize).Where(rank => ((mask >> rank) & 1) == 1).ToArray());
}
