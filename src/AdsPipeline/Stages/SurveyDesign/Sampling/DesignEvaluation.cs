using AdsPipeline.Model.Coverage;
using AdsPipeline.Statistics.Sampling.Simulation;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

/// <summary>Compares the designs on one year's damage by one agent: Ha (2015), chapter 3.</summary>
internal sealed class DesignEvaluation(int year, string agent, IReadOnlyList<SimulatedDesign> designs)
{
    private const double Significance = 0.05;

    private readonly ILookup<int, SimulationResult> bySize = designs.SelectMany(design => design.Results)
        .ToLookup(result => result.SampleSize);

    public IEnumerable<SamplingSimulation> Simulations(DamageMeasure measure) =>
        from design in designs
        from result in design.Results
        let simpleRandom = design.TrueError.SimpleRandomVariance(result.SampleSize)
        select new SamplingSimulation(
            year, agent, design.Name, result.SampleSize, result.Replicates, result.TrueTotal, result.MeanEstimate,
            result.MeanEstimatedVariance, result.EmpiricalVariance, result.ExactVariance, result.Coverage, result.MeanIntervalWidth,
            result.MeanSquaredError, Ratio(Math.Sqrt(result.MeanSquaredError), result.TrueTotal),
            result.Bias, result.BiasT, result.BiasP, result.BiasP is { } p ? p > Significance : null,
            result.VarianceRatio, Judge(result.VarianceRatio, result.Replicates),
            Ratio(result.MeanEstimatedVariance, simpleRandom), Ratio(result.MeanSquaredError, simpleRandom),
            result.Skewness, result.ExcessKurtosis,
            Rank(result, one => Math.Abs(one.Bias)), Rank(result, one => one.MeanEstimatedVariance),
            Rank(result, one => one.MeanSquaredError), measure);

    public IEnumerable<SamplingDistribution> Distributions() =>
        from design in designs
        from result in design.Results
        from bin in (result.Histogram ?? []).Index()
        where bin.Item > 0
        select new SamplingDistribution(
            year, agent, design.Name, result.SampleSize, EstimateBins.Centre(bin.Index), (double)bin.Item / result.Replicates);

    public IEnumerable<SamplingFriedman> FriedmanTests() => designs.Count == 0
        ? []
        :
        [
            Friedman(RankBasis.EstimatedVariance, one => one.MeanEstimatedVariance),
            Friedman(RankBasis.TrueError, one => one.MeanSquaredError),
        ];

    private static double? Ratio(double value, double reference) => reference > 0 ? value / reference : null;

    // Hevesi's band, as the paper uses it.
    private static VarianceEstimate? Judge(double? ratio, int replicates) => ((ratio - 1) / Math.Sqrt(2.0 / replicates)) switch
    {
        null => null,
        < -2 => VarianceEstimate.Under,
        > 2 => VarianceEstimate.Over,
        _ => VarianceEstimate.Unbiased,
    };

    private double? Rank(SimulationResult result, Func<SimulationResult, double> measure)
    {
        var rivals = bySize[result.SampleSize].ToList();
        return result.TrueTotal > 0
            ? FriedmanTest.Ranks(rivals.Select(measure))[rivals.FindIndex(one => ReferenceEquals(one, result))]
            : null;
    }

    private SamplingFriedman Friedman(RankBasis basis, Func<SimulationResult, double> measure)
    {
        var blocks = bySize.Where(size => size.Count() == designs.Count).Select(size => size.Select(measure).ToArray()).ToList();
        var test = FriedmanTest.Of(blocks);
        return new SamplingFriedman(year, agent, basis, blocks.Count, test?.ChiSquared, designs.Count - 1, test?.P);
    }
}
