using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// The local pivotal method (Grafström, Lundström and Schelin 2012, LPM 2) with equal probabilities: a random undecided transect and its
/// nearest undecided neighbour compete for their joint probability until all are in or out. The sample is well spread but has no period.
/// </summary>
internal sealed class LocalPivotalDesign(int frameSize, int sampleSize) : IVectorDesign
{
    public int FrameSize => frameSize;

    public int SampleSize => sampleSize;

    public double[] Probabilities { get; } = Inclusion.Equal(frameSize, sampleSize);

    public void Choose(RandomSource random, Span<int> samples)
    {
        var contest = new PivotalContest(frameSize, sampleSize);
        for (var start = 0; start < samples.Length; start += sampleSize)
        {
            contest.Run(random, samples.Slice(start, sampleSize));
        }
    }

    public Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var (total, variance) = SuccessiveDifferences.Estimate(sample, observed, Probabilities);
        return Intervals.Student(total, variance, sampleSize);
    }

    public double Prepare(Span<double> values) => frameSize * SeriesMoments.SubtractLeast(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EstimateLanes(ReadOnlySpan<int> samples, ReadOnlySpan<Vector512<double>> values, Span<LaneEstimate> estimates)
    {
        var weight = (double)frameSize / sampleSize;
        var squaresFactor = weight * (frameSize - sampleSize) / (2.0 * (sampleSize - 1));
        for (var index = 0; index < estimates.Length; index++)
        {
            var sample = samples.Slice(index * sampleSize, sampleSize);
            var previous = values[sample[0]];
            var sum = previous;
            var squares = Vector512<double>.Zero;
            foreach (var rank in sample[1..])
            {
                var value = values[rank];
                var step = value - previous;
                sum += value;
                squares += step * step;
                previous = value;
            }

            estimates[index] = new LaneEstimate(sum * weight, squares * squaresFactor);
        }
    }

    public double? ExactVariance(ReadOnlySpan<double> values) => null;
}
