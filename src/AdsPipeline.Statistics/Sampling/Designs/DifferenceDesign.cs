using System.Numerics.Tensors;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// The latest census's total plus the change on a systematic sample. It is unbiased whatever the census holds,
/// and gains where damage stays in place. With no census it is plain systematic sampling.
/// </summary>
internal sealed class DifferenceDesign(DesignInputs inputs, int sampleSize)
    : SystematicDesign(Inclusion.Equal(inputs.FrameSize, sampleSize), sampleSize)
{
    private readonly double[] census = inputs.Estimated.Latest ?? new double[inputs.FrameSize];

    public override Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var (change, variance) = SuccessiveDifferences.Estimate(
            sample, Subtract(observed, SeriesMoments.Take(census, sample)), Probabilities);
        return Intervals.Student(SeriesMoments.Sum(census) + change, variance, SampleSize);
    }

    public override double? ExactVariance(ReadOnlySpan<double> values) => base.ExactVariance(Subtract(values, census));

    private static double[] Subtract(ReadOnlySpan<double> now, ReadOnlySpan<double> before)
    {
        var changes = new double[now.Length];
        TensorPrimitives.Subtract(now, before, changes);
        return changes;
    }
}
