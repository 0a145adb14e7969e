using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Simulation;
using AdsPipeline.Statistics.Sampling.Surveys;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.Sampling.Designs;

/// <summary>All data here is synthetic.</summary>
public class AssistedDesignTests
{
    [Theory]
    [InlineData(1.0, 0.6)]
    [InlineData(0.0, 1.2)]
    public void Run_EvidenceOrNoise_GainsMuchOrLosesLittle(double signal, double mostError)
    {
        List<SimulationResult> assisted = [];
        List<SimulationResult> recommended = [];
        for (var seed = 0; seed < 30; seed++)
        {
            var (forest, years) = Populations.Outbreak(seed, 117, 0.5, 0.3);
            var random = new RandomSource(seed, "noise");
            var rate = years[^1].Sum() / forest.Sum();
            var options = new SimulationOptions
            {
                Forest = forest,
                EarlierYears = [years[..^1]],
                Auxiliary = [.. years[^1].Zip(forest, (damage, size) => (signal * damage) + (rate * size * random.NextDouble() / 3))],
                Replicates = 500,
            };
            assisted.AddRange(DesignSimulation.Run("assisted", [17, 20, 23], [years[^1]], options)[0]);
            recommended.AddRange(DesignSimulation.Run("recommended", [17, 20, 23], [years[^1]], options)[0]);
        }

        static double Error(List<SimulationResult> results) =>
            results.Where(one => one.TrueTotal > 0).Sum(one => one.MeanSquaredError / one.TrueTotal / one.TrueTotal);
        Assert.InRange(Error(assisted) / Error(recommended), 0, mostError);
        Assert.InRange(assisted.Average(one => one.Coverage).Value, 0.93, 1);
    }

    [Fact]
    public void Estimate_AuxiliaryInProportionToDamage_IsExactInAnyUnit() =>
        Gen.Select(Gen.Double[1e-6, 1e6], Gen.Int[5, 12], Gen.Int).Sample(
            (unit, size, seed) =>
            {
                double[] auxiliary = [.. Populations.Damage.Select(damage => unit * damage)];
                var sample = TransectSample.Draw(new SampleFrame(Populations.Forest) { Auxiliary = auxiliary }, size, seed, "assisted");
                var estimate = sample.Estimate([.. sample.Transects.Select(rank => Populations.Damage[rank])]);
                Assert.Equal(Populations.Damage.Sum(), estimate.Total, 1e-6);
            },
            seed: "0000assisted",
            threads: 1);

    [Fact]
    public void Of_AuxiliaryThatFallsWithDamage_IsIgnored() =>
        Assert.Equal(0, AuxiliaryFit.Of([1, 9, 2, 8, 3, 7], [9, 1, 8, 2, 7, 3]).Slope);

    [Fact]
    public void Create_NoEvidence_IsTheRecommendedDesign() => Assert.Equal(
        SamplingDesigns.Create("recommended", Populations.Small, 5).Probabilities,
        SamplingDesigns.Create("assisted", Populations.Small with { Auxiliary = new double[12] }, 5).Probabilities);
}
