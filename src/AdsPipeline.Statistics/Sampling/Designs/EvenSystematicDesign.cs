using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>Every (N/n)th transect from a random start, with the successive-difference variance.</summary>
/// <param name="interval">Makes the interval from the total, its variance and the sample size.</param>
internal sealed class EvenSystematicDesign(int frameSize, int sampleSize, Func<double, double, int, Estimate> interval)
    : SystematicDesign(Inclusion.Equal(frameSize, sampleSize), sampleSize)
{
    public override Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var (total, variance) = SuccessiveDifferences.Estimate(sample, observed, Probabilities);
        return interval(total, variance, SampleSize);
    }
}
