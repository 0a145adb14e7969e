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
    public void Choose(RandomSource random, Span<int> samples)
    {
        var chosen = new bool[FrameSize];
        for (var next = 0; next < samples.Length;)
        {
            Array.Clear(chosen);
            foreach (ref readonly var part in parts.AsSpan())
            {
                // Floyd's algorithm: one random number for each transect, and no retries.
                for (var last = part.Count - part.Taken; last < part.Count; last++)
                {
                    var drawn = part.Start + random.NextIndex(last + 1);
                    samples[next++] = SampleDrawing.Select(chosen[drawn], part.Start + last, drawn);
                    chosen[part.Start + last] = chosen[drawn];
                    chosen[drawn] = true;
                }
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

    public double Prepare(Span<double> values)
    {
        var removed = 0.0;
        foreach (var part in parts)
        {
            removed += part.Count * SeriesMoments.SubtractLeast(values.Slice(part.Start, part.Count));
        }

        return removed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EstimateLanes(ReadOnlySpan<int> samples, ReadOnlySpan<Vector512<double>> values, Span<LaneEstimate> estimates)
    {
        var next = 0;
        foreach (ref var estimate in estimates)
        {
            var total = Vector512<double>.Zero;
            var variance = Vector512<double>.Zero;
            foreach (ref readonly var part in parts.AsSpan())
            {
                var sums = LaneSums.Of(samples.Slice(next, part.Taken), values);
                total += sums.Sum * part.Weight;
                variance += sums.Deviations(part.PerTaken) * part.SquaresFactor;
                next += part.Taken;
            }

            estimate = new LaneEstimate(total, variance);
        }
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
