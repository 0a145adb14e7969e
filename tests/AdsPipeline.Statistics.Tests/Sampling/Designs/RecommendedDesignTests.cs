using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Simulation;
using AdsPipeline.Tests.Support;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace AdsPipeline.Statistics.Tests.Sampling.Designs;

/// <summary>Prints the figures that docs/sampling.md quotes.</summary>
public class RecommendedDesignTests(ITestOutputHelper output)
{
    [SharedFact]
    public void Run_MalheurAtThirty_MeetsItsGoals()
    {
        var (variance, coverage, width) = Compare("recommended", Malheur(values => values), 30);
        Assert.InRange(variance, 0, 0.50);
        Assert.InRange(coverage, 0.93, 1);
        Assert.InRange(width, 0, 1.25);
    }

    [SharedFact]
    public void ExactVariance_MalheurWithOneFlightForAllAgents_StillMeetsItsGoal()
    {
        var (forest, series) = Populations.Real("malheur");
        var frame = new DesignInputs(forest, 5);
        DesignInputs Before(int year) =>
            frame.For(new DamageHistory(Enumerable.Range(1994, year - 1994).Select(past => series[(past, "all")]), forest));
        var ratio = series.Where(one => one.Value.Sum() > 0).Select(one =>
            SamplingDesigns.Create("recommended", Before(one.Key.Year), 30).ExactVariance(one.Value)
            / SamplingDesigns.Create("stratified", frame, 30).ExactVariance(one.Value)).Median();
        output.WriteLine($"variance: {ratio}");
        Assert.InRange(ratio, 0, 0.50);
    }

    // Independently computed for the same case.
    [SharedTheory]
    [InlineData("srs", 1.12, null)]
    [InlineData("two_per_stratum", 0.87, null)]
    [InlineData("nonaligned", 0.74, null)]
    [InlineData("stratified", 1, 0.82)]
    [InlineData("systematic", 0.49, 0.89)]
    [InlineData("systematic_log", 0.49, 0.91)]
    public void Run_MalheurOtherDesigns_MatchKnownFigures(string design, double variance, double? coverage)
    {
        var found = Compare(design, Malheur(values => values), 30);
        Assert.Equal(variance, found.Variance, 0.01);
        Assert.Equal(coverage ?? found.Coverage, found.Coverage, 0.01);
    }

    [SharedTheory]
    [InlineData(1, 0, 10)]
    [InlineData(1, 0, 20)]
    [InlineData(1, 0, 50)]
    [InlineData(1, 23, 30)]
    [InlineData(2, 0, 20)]
    [InlineData(3, 1, 15)]
    public void Run_MalheurRecut_StaysAheadOfStratified(int merged, int dropped, int size)
    {
        var (variance, coverage, _) = Compare(
            "recommended", Malheur(values => [.. values.Skip(dropped).Chunk(merged).Select(Enumerable.Sum)]), size);
        Assert.InRange(variance, 0, 0.85);
        Assert.InRange(coverage, 0.93, 1);
    }

    [SharedFact]
    public void Run_MalheurWithoutEarlierYears_StillBeatsStratified()
    {
        var (variance, coverage, _) = Compare("recommended", [.. Malheur(values => values).Select(one => one with { Earlier = [] })], 30);
        Assert.InRange(variance, 0, 0.6);
        Assert.InRange(coverage, 0.90, 1);
    }

    [Theory]
    [InlineData(0.8, 0.3)]
    [InlineData(0.0, 0.3)]
    [InlineData(0.5, 2.5)]
    public void Run_SyntheticOutbreaks_StaysAheadOfStratified(double persistence, double threshold)
    {
        var series = Enumerable.Range(0, 10).Select(seed => Populations.Outbreak(seed, 117, persistence, threshold))
            .SelectMany(outbreak => outbreak.Years.Select((values, year) => new Series(outbreak.Forest, values, outbreak.Years[..year])));
        var (variance, coverage, _) = Compare("recommended", [.. series], 25);
        Assert.InRange(variance, 0, 0.7);
        Assert.InRange(coverage, 0.93, 1);
    }

    private static List<Series> Malheur(Func<double[], double[]> recut)
    {
        var (forest, series) = Populations.Real("malheur");
        forest = recut(forest);
        double[][] Before((int Year, string Agent) key) =>
            [.. Enumerable.Range(1994, key.Year - 1994).Select(year => recut(series[(year, key.Agent)]))];
        return [.. series.Select(one => new Series(forest, recut(one.Value), Before(one.Key)))];
    }

    /// <summary>Over the series with damage: the median variance and width as multiples of stratified's, and the mean coverage.</summary>
    private (double Variance, double Coverage, double Width) Compare(string design, List<Series> series, int size)
    {
        IEnumerable<SimulationResult> Run(string name) =>
            series.Where(one => one.Values.Sum() > 0).GroupBy(one => one.Forest).SelectMany(frame =>
            DesignSimulation.Run(name, [size], [.. frame.Select(one => one.Values)], new SimulationOptions
            {
                Forest = frame.Key,
                EarlierYears = [.. frame.Select(one => one.Earlier)],
            }).Select(results => results[0]));

        var pairs = Run(design).Zip(Run("stratified")).ToList();
        var figures = (
            pairs.Select(pair => pair.First.MeanSquaredError / pair.Second.MeanSquaredError).Median(),
            pairs.Average(pair => pair.First.Coverage.Value),
            pairs.Select(pair => pair.First.MeanIntervalWidth / pair.Second.MeanIntervalWidth).Median());
        output.WriteLine($"variance, coverage, width: {figures}; stratified covers {pairs.Average(pair => pair.Second.Coverage):F3}");
        return figures;
    }

    private sealed record Series(double[] Forest, double[] Values, double[][] Earlier);
}
