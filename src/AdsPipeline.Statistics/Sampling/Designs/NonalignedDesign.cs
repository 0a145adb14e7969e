using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// One transect from each of n zones: Ha (2015), eqs. 3.10 and 3.11.
/// The published variance counts differences between zones as error, so it is too large where damage is clustered.
/// </summary>
internal sealed class NonalignedDesign : IVectorDesign
{
    private readonly (int Start, int Count)[] zones;
    private readonly double[] weights;
    private readonly double varianceFactor;

    public NonalignedDesign(int frameSize, int sampleSize)
    {
        FrameSize = frameSize;
        zones = Strata.Cut(frameSize, sampleSize);
        weights = [.. zones.Select(zone => (double)zone.Count)];
        varianceFactor = (1 - ((double)sampleSize / frameSize)) * weights.Sum(weight => weight * weight);
    }

    public int FrameSize { get; }

    public int SampleSize => zones.Length;

    public double[] Probabilities => [.. zones.SelectMany(zone => Inclusion.Equal(zone.Count, 1))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(RandomSource random, Span<int> samples)
    {
        for (var next = 0; next < samples.Length;)
        {
            foreach (var (start, count) in zones)
            {
                samples[next++] = start + random.NextIndex(count);
            }
        }
    }

    public Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var total = 0.0;
        for (var zone = 0; zone < weights.Length; zone++)
        {
            total += weights[zone] * observed[zone];
        }

        return Intervals.Student(total, varianceFactor * SeriesMoments.Variance(observed), SampleSize);
    }

    public double Prepare(Span<double> values) => FrameSize * SeriesMoments.SubtractLeast(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EstimateLanes(ReadOnlySpan<int> samples, ReadOnlySpan<Vector512<double>> values, Span<LaneEstimate> estimates)
    {
        var perValue = 1.0 / SampleSize;
        var squaresFactor = varianceFactor / (SampleSize - 1);
        var next = 0;
        foreach (ref var estimate in estimates)
        {
            var total = Vector512<double>.Zero;
            var sum = Vector512<double>.Zero;
            var squares = Vector512<double>.Zero;
            foreach (var weight in weights)
            {
                var value = values[samples[next++]];
                total += value * weight;
                sum += value;
                squares += value * value;
            }

            estimate = new LaneEstimate(total, new LaneSums(sum, squares).Deviations(perValue) * squaresFactor);
        }
    }

    public double? ExactVariance(ReadOnlySpan<double> values)
    {
        var variance = 0.0;
        foreach (var (start, count) in zones)
        {
            variance += count * (count - 1.0) * SeriesMoments.Variance(values.Slice(start, count));
        }

        return variance;
    }
}
