using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// Inclusion probabilities exactly proportional to forest area, by a systematic pass over the shuffled frame (Hartley and Rao 1962).
/// The total is Horvitz and Thompson's; the variance is Deville's (1999), which needs no joint probabilities.
/// </summary>
internal sealed class PipsDesign : IVectorDesign
{
    private readonly double[] weights;
    private readonly InclusionTicks ticks;

    public PipsDesign(double[] forest, int sampleSize)
    {
        SampleSize = sampleSize;
        Probabilities = Inclusion.Proportional(forest, sampleSize);
        weights = [.. Probabilities.Select(probability => 1 / probability)];
        ticks = new InclusionTicks(Probabilities, sampleSize);
    }

    public int FrameSize => weights.Length;

    public int SampleSize { get; }

    public double[] Probabilities { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(RandomSource random, Span<int> samples)
    {
        int[] ranks = [.. Enumerable.Range(0, FrameSize)];
        var order = new int[FrameSize];
        for (var next = 0; next < samples.Length;)
        {
            ranks.CopyTo(order, 0);
            random.Shuffle<int>(order);

            // Writing every rank and advancing only past chosen ones avoids a branch that cannot be predicted.
            var ahead = ticks.RandomStart(random);
            var end = next + SampleSize;
            for (var position = 0; next < end; position++)
            {
                var rank = order[position];
                samples[next] = rank;
                next += ticks.Pass(rank, ref ahead) ? 1 : 0;
            }
        }
    }

    public Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        double total = 0, corrected = 0, corrections = 0, squaredCorrections = 0, squares = 0;
        for (var position = 0; position < SampleSize; position++)
        {
            var correction = 1 - Probabilities[sample[position]];
            total += observed[position] * weights[sample[position]];
            corrected += correction * observed[position] * weights[sample[position]];
            corrections += correction;
            squaredCorrections += correction * correction;
        }

        var centre = corrections > 0 ? corrected / corrections : 0;
        for (var position = 0; position < SampleSize; position++)
        {
            squares += (1 - Probabilities[sample[position]]) * Math.Pow((observed[position] * weights[sample[position]]) - centre, 2);
        }

        return Intervals.Student(total, squares * DevilleFactor(corrections, squaredCorrections), SampleSize);
    }

    public double Prepare(Span<double> values)
    {
        TensorPrimitives.Multiply(values, weights, values);
        return SampleSize * SeriesMoments.SubtractLeast(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EstimateLanes(ReadOnlySpan<int> samples, ReadOnlySpan<Vector512<double>> values, Span<LaneEstimate> estimates)
    {
        var probabilities = Probabilities;
        for (var index = 0; index < estimates.Length; index++)
        {
            var total = Vector512<double>.Zero;
            var corrected = Vector512<double>.Zero;
            var squares = Vector512<double>.Zero;
            var corrections = 0.0;
            var squaredCorrections = 0.0;
            foreach (var rank in samples.Slice(index * SampleSize, SampleSize))
            {
                var correction = 1 - probabilities[rank];
                var expanded = values[rank];
                var reduced = expanded * correction;
                total += expanded;
                corrected += reduced;
                squares += reduced * expanded;
                corrections += correction;
                squaredCorrections += correction * correction;
            }

            var deviations = new LaneSums(corrected, squares).Deviations(corrections > 0 ? 1 / corrections : 0);
            estimates[index] = new LaneEstimate(total, deviations * DevilleFactor(corrections, squaredCorrections));
        }
    }

    public double? ExactVariance(ReadOnlySpan<double> values) => null;

    // With fewer than two transects left to chance, the sample says nothing about its variance.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DevilleFactor(double corrections, double squaredCorrections) =>
        corrections * corrections > squaredCorrections ? corrections * corrections / ((corrections * corrections) - squaredCorrections) : 0;
}
