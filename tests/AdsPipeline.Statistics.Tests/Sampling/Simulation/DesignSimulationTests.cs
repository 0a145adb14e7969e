using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Simulation;
using AdsPipeline.Tests.Support;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Tests.Sampling.Simulation;

public class DesignSimulationTests
{
    private static readonly (double[] Forest, double[][] Years) Outbreak = Populations.Outbreak(1, 47, 0.7, 0.5);
    private static readonly SimulationOptions Options = new() { Forest = Outbreak.Forest, Replicates = 250 };

    public static TheoryData<string> Designs => [.. SamplingDesigns.Names];

    [Theory]
    [InlineData("srs")]
    [InlineData("stratified")]
    [InlineData("pps")]
    [InlineData("nonaligned")]
    [InlineData("two_per_stratum")]
    [InlineData("local_pivotal")]
    [InlineData("pips")]
    public void Run_VectorKernel_EqualsThePlainEstimator(string name)
    {
        double[][] series = [.. Outbreak.Years, .. Populations.Outbreak(2, 47, 0, 2).Years];
        var design = SamplingDesigns.Create(name, new DesignInputs(Outbreak.Forest, 5), 13);
        var samples = design.Draw(DesignSimulation.Stream(1, name, 13, 0), 250).Chunk(13).ToList();
        foreach (var (values, results) in series.Zip(DesignSimulation.Run(name, [13], series, Options with { HistogramSizes = [13] })))
        {
            var plain = samples.ConvertAll(sample => design.EstimateFrom(sample, values));
            var (result, total, totals) = (results[0], values.Sum(), plain.ConvertAll(estimate => estimate.Total));
            Close(totals.Mean(), result.MeanEstimate);
            Close(totals.Variance(), result.EmpiricalVariance);
            Close(totals.PopulationSkewness(), result.Skewness.Value);
            Close(totals.PopulationKurtosis(), result.ExcessKurtosis.Value);
            Close(plain.Average(estimate => estimate.Variance), result.MeanEstimatedVariance);
            Close(plain.Average(estimate => estimate.Upper - estimate.Lower), result.MeanIntervalWidth);
            Close(plain.Average(estimate => estimate.Lower <= total && total <= estimate.Upper ? 1.0 : 0), result.Coverage.Value);
            Assert.Equal(totals.Count(estimate => Math.Abs((estimate / total) - 1) < 0.025), result.Histogram[20]);
            Assert.Equal(250, result.Histogram.Sum());
        }
    }

    [Fact]
    public void Run_CountedStarts_AgreeWithDrawingEachSample()
    {
        var design = SamplingDesigns.Create("recommended", new DesignInputs(Outbreak.Forest, 5), 9);
        var values = Outbreak.Years[0];
        var plain = design.Draw(new RandomSource(3), 20_000).Chunk(9).Select(sample => design.EstimateFrom(sample, values)).ToList();
        var result = DesignSimulation.Run("recommended", [9], [values], Options with { Replicates = 20_000 })[0][0];
        Assert.Equal(1, plain.Select(estimate => estimate.Total).Variance() / result.EmpiricalVariance, 0.05);
        Assert.Equal(1, plain.Average(estimate => estimate.Upper - estimate.Lower) / result.MeanIntervalWidth, 0.02);
        Assert.Equal(plain.Average(one => one.Lower <= values.Sum() && values.Sum() <= one.Upper ? 1.0 : 0), result.Coverage.Value, 0.01);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void Run_OtherThreadsCompanyAndCache_ChangeNothing(string design)
    {
        var options = Options with { Replicates = 600, Threads = 1, EarlierYears = [Outbreak.Years[..3]] };
        var alone = DesignSimulation.Run(design, [20], [Outbreak.Years[3]], options)[0][0];

        var cache = new SampleCache();
        DesignSimulation.Run(design, [20], [Outbreak.Years[0]], options with { Cache = cache, Forest = [.. Outbreak.Forest.Reverse()] });
        options =
            options with { Threads = 2, Cache = cache, EarlierYears = [.. Outbreak.Years.Select((_, year) => Outbreak.Years[..year])] };
        Assert.Equal(alone, DesignSimulation.Run(design, [10, 20], Outbreak.Years, options)[3][1]);
        Assert.Equal(alone, DesignSimulation.Run(design, [20], Outbreak.Years, options)[3][0]);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void Run_EmptyOrConstantSeries_LeavesUndefinedMeasuresNull(string design)
    {
        var results = DesignSimulation.Run(design, [11], [new double[47], [.. Enumerable.Repeat(0.1, 47)]], Options with { Forest = null });
        Assert.All(results.Select(one => one[0]), result =>
        {
            Assert.Equal((0, 0, 0), (result.Bias, result.EmpiricalVariance, result.MeanSquaredError));
            Assert.All([result.BiasP, result.VarianceRatio, result.Skewness], Assert.Null);
        });
        Assert.Null(results[0][0].Coverage);
        Assert.Equal(1, results[1][0].Coverage);
    }

    [Theory]
    [InlineData("local_pivotal", true)]
    [InlineData("pips", true)]
    [InlineData("pps", false)]
    public void Run_DesignWithNoClosedForm_ShowsItsBias(string design, bool unbiased) =>
        Assert.Equal(
            unbiased, DesignSimulation.Run(design, [30], [Outbreak.Years[0]], Options with { Replicates = 20_000 })[0][0].BiasP > 0.001);

    [Theory]
    [InlineData("srs", 48, 1, "larger than the frame of 47")]
    [InlineData("stratified", 9, 1, "at least 10")]
    [InlineData("cluster", 10, 1, "no design 'cluster'")]
    [InlineData("srs", 10, double.NaN, "finite")]
    public void Run_BadArguments_AreRefused(string design, int size, double value, string reason) =>
        Assert.Contains(
            reason, Assert.Throws<ArgumentException>(() => DesignSimulation.Run(design, [size], [[value, .. new double[46]]])).Message);

    [SharedTheory]
    [InlineData("malheur")]
    [InlineData("colorado")]
    public void Run_RealSeries_MatchExpectedExactVariances(string caseName)
    {
        var series = Populations.Real(caseName).Series;
        var keys = series.Keys.ToList();
        int[] sizes = [10, 15, 20, 25, 30, 35, 50, 70];
        foreach (var design in SharedFolder.Expected(caseName, "sampling_simulation").GroupBy(row => row["design"]))
        {
            var results = DesignSimulation.Run(design.Key, sizes, [.. series.Values]);
            foreach (var row in design)
            {
                var result = results[keys.IndexOf(((int)Populations.Number(row["year"]), row["agent"]))]
                    .Single(one => one.SampleSize == Populations.Number(row["sample_size"]));
                var exact = Populations.Number(row["exact_variance"]);
                Assert.Equal(exact, result.ExactVariance.Value, (1e-4 * exact) + 1e-3);

                // Five standard errors of a variance, which depend on the estimates' kurtosis.
                Assert.Equal(
                    exact, result.EmpiricalVariance, (5 * exact * Math.Sqrt((2.01 + (result.ExcessKurtosis ?? 0)) / 20_000)) + 1e-3);
            }
        }
    }

    private static void Close(double expected, double actual) => Assert.Equal(expected, actual, 1e-7 * (1 + Math.Abs(expected)));
}
