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
    public void Choose(RandomSource random, Span<bool> chosen)
    {
        foreach (var (start, count) in zones)
        {
            chosen[start + random.NextIndex(count)] = true;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector512<double> Total, Vector512<double> Variance) EstimateLanes(
        ReadOnlySpan<int> sample, ReadOnlySpan<Vector512<double>> values)
    {
        Vector512<double> first = values[sample[0]], total = default, sum = default, squares = default;
        for (var zone = 0; zone < sample.Length; zone++)
        {
            var value = values[sample[zone]];
            total += value * weights[zone];
            sum += value - first;
            squares += (value - first) * (value - first);
        }

        return (total, (squares - (sum * sum * (1.0 / sample.Length))) * (varianceFactor / (sample.Length - 1)));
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
