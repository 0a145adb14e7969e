using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Economics;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Simulation;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

/// <summary>One design's results on one series, and the two curves of error against sample size that follow from them.</summary>
internal sealed class SimulatedDesign
{
    private readonly int[] sizes;
    private readonly double[] estimatedErrors;

    /// <param name="results">At least one, in ascending order of size.</param>
    public SimulatedDesign(string name, Func<int, ISamplingDesign> designOfSize, double[] values, SimulationResult[] results)
    {
        (Name, Results) = (name, results);
        TrueError = new TrueErrorCurve(designOfSize, values, results);
        sizes = Array.ConvertAll(results, result => result.SampleSize);

        // Ha (2015), eqs. 4.9 and 4.12.
        estimatedErrors = Array.ConvertAll(results, result => Math.Sqrt(result.MeanEstimatedVariance) / result.TrueTotal);
        Fitted = HasDamage ? ErrorCurve.Fit(sizes, estimatedErrors) : null;
        Cv = HasDamage ? Math.Sqrt(SeriesMoments.Variance(values)) / values.Average() : null;
    }

    public string Name { get; }

    public SimulationResult[] Results { get; }

    public bool HasDamage => Results[0].TrueTotal > 0;

    public double? Cv { get; }

    public ErrorCurve? Fitted { get; }

    public double? Goodness => Fitted?.Goodness(sizes, estimatedErrors);

    public TrueErrorCurve TrueError { get; }
}
