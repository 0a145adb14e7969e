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
    public void Choose(RandomSource random, Span<bool> chosen)
    {
        Span<int> order = FrameSize <= 1024 ? stackalloc int[FrameSize] : new int[FrameSize];
        for (var rank = 0; rank < order.Length; rank++)
        {
            order[rank] = rank;
        }

        random.Shuffle(order);
        var ahead = ticks.RandomStart(random);
        foreach (var rank in order)
        {
            chosen[rank] = ticks.Pass(rank, ref ahead);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector512<double> Total, Vector512<double> Variance) EstimateLanes(
        ReadOnlySpan<int> sample, ReadOnlySpan<Vector512<double>> values)
    {
        Vector512<double> total = default, corrected = default, squares = default;
        double corrections = 0, squaredCorrections = 0;
        foreach (var rank in sample)
        {
            var correction = 1 - Probabilities[rank];
            var expanded = values[rank] * weights[rank];
            total += expanded;
            corrected += expanded * correction;
            squares += expanded * correction * expanded;
            corrections += correction;
            squaredCorrections += correction * correction;
        }

        var centred = squares - (corrected * corrected * (corrections > 0 ? 1 / corrections : 0));
        return (total, centred * DevilleFactor(corrections, squaredCorrections));
    }

    public double? ExactVariance(ReadOnlySpan<double> values) => null;

    // With fewer than two transects left to chance, the sample says nothing about its variance.
    private static double DevilleFactor(double corrections, double squaredCorrections) =>
        corrections * corrections > squaredCorrections ? corrections * corrections / ((corrections * corrections) - squaredCorrections) : 0;
}
