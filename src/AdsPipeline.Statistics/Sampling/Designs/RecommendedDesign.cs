using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// A systematic sample whose lines lie closer together where damage is expected, with the Horvitz-Thompson total,
/// the successive-difference variance and a gamma interval. It is unbiased however wrong the expectation is.
/// </summary>
internal sealed class RecommendedDesign(DesignInputs inputs, int sampleSize)
    : SystematicDesign(
        ExpectedDamage.Probabilities(ExpectedDamage.FromForestAndPast(inputs, sampleSize), sampleSize), sampleSize)
{
    public override Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var (total, variance) = SuccessiveDifferences.Estimate(sample, observed, Probabilities);
        var patchiness = Patchiness.Of(sample, observed, Weights(sample), inputs);
        var freedom = SuccessiveDifferences.DegreesOfFreedom(SampleSize);
        return Intervals.Gamma(total, variance, freedom, SeriesMoments.Sum(observed), patchiness);
    }
}
