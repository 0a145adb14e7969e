using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// A simple random sample from each run of consecutive transects: Ha (2015), eqs. 3.4 and 3.5, or 3.1 and 3.2 with one stratum.
/// </summary>
internal sealed class StratifiedDesign((int Start, int Count)[] strata, int[] allocation) : IVectorDesign
{
    private readonly Stratum[] parts = [.. strata.Zip(allocation, (stratum, taken) => new Stratum(stratum.Start, stratum.Count, taken))];

    public int FrameSize { get; } = strata.Sum(stratum => stratum.Count);

    public int SampleSize { get; } = allocation.Sum();

    public double[] Probabilities => [.. parts.SelectMany(part => Inclusion.Equal(part.Count, part.Taken))];

    public static StratifiedDesign Proportional(int frameSize, int sampleSize, int strataCount)
    {
        var strata = Strata.Cut(frameSize, strataCount);
        return new StratifiedDesign(strata, Strata.Allocate(strata, [.. strata.Select(stratum => (double)stratum.Count)], sampleSize));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(RandomSource random, Span<bool> chosen)
    {
        foreach (var part in parts)
        {
            // Floyd's algorithm: one random number for each transect, and no retries.
            for (var last = part.Count - part.Taken; last < part.Count; last++)
            {
                var rank = part.Start + random.NextIndex(last + 1);
                chosen[part.Start + last] = chosen[rank];
                chosen[rank] = true;
            }
        }
    }

    public Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        double total = 0, variance = 0;
        foreach (var part in parts)
        {
            total += part.Weight * SeriesMoments.Sum(observed[..part.Taken]);
            variance += part.VarianceFactor * SeriesMoments.Variance(observed[..part.Taken]);
            observed = observed[part.Taken..];
        }

        return Intervals.Student(total, variance, SampleSize);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector512<double> Total, Vector512<double> Variance) EstimateLanes(
        ReadOnlySpan<int> sample, ReadOnlySpan<Vector512<double>> values)
    {
        Vector512<double> total = default, variance = default;
        foreach (ref readonly var part in parts.AsSpan())
        {
            // Measuring from the first value keeps the variance of equal values at exactly zero.
            Vector512<double> first = values[sample[0]], sum = default, squares = default;
            foreach (var rank in sample[1..part.Taken])
            {
                var step = values[rank] - first;
                sum += step;
                squares += step * step;
            }

            total += (first * part.Count) + (sum * part.Weight);
            variance += (squares - (sum * sum * part.PerTaken)) * part.SquaresFactor;
            sample = sample[part.Taken..];
        }

        return (total, variance);
    }

    public double? ExactVariance(ReadOnlySpan<double> values)
    {
        var variance = 0.0;
        foreach (var part in parts)
        {
            variance += part.VarianceFactor * SeriesMoments.Variance(values.Slice(part.Start, part.Count));
        }

        return variance;
    }

    private readonly record struct Stratum(int Start, int Count, int Taken)
    {
        public double Weight { get; } = (double)Count / Taken;

        public double PerTaken { get; } = 1.0 / Taken;

        public double VarianceFactor { get; } = (double)Count * (Count - Taken) / Taken;

        public double SquaresFactor { get; } = (double)Count * (Count - Taken) / Taken / (Taken - 1);
    }
}
