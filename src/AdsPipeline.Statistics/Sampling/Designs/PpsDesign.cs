using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// Transects drawn one by one in proportion to forest area, as published: Ha (2015), eqs. 3.7 and 3.8.
/// The draws are without replacement but the estimator assumes replacement, so it is biased. <see cref="PipsDesign"/> is not.
/// </summary>
internal sealed class PpsDesign : IVectorDesign
{
    private readonly double[] expansions;
    private readonly double[] forest;
    private readonly double[] cumulative;

    // Where to start looking for a point in each equal slot of the unit interval.
    private readonly int[] guide;

    public PpsDesign(double[] forest, int sampleSize)
    {
        this.forest = forest;
        SampleSize = sampleSize;
        var allForest = forest.Sum();
        expansions = [.. forest.Select(size => allForest / size)];

        var reached = 0.0;
        cumulative = [.. forest.Select(size => reached += size / allForest)];
        cumulative[^1] = 1;
        guide = new int[8 * forest.Length];
        for (int slot = 0, rank = 0; slot < guide.Length; slot++)
        {
            guide[slot] = rank = Locate((double)slot / guide.Length, rank);
        }
    }

    public int FrameSize => expansions.Length;

    public int SampleSize { get; }

    public double[]? Probabilities => null;

    public bool IsUnbiased => false;

    private double VarianceFactor => (1 - ((double)SampleSize / FrameSize)) / SampleSize;

    public void Choose(RandomSource random, Span<int> samples)
    {
        var chosen = new bool[FrameSize];
        for (var start = 0; start < samples.Length; start += SampleSize)
        {
            Array.Clear(chosen);
            ChooseOne(random, chosen, samples.Slice(start, SampleSize));
        }
    }

    public Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var expanded = new double[SampleSize];
        for (var position = 0; position < SampleSize; position++)
        {
            expanded[position] = observed[position] * expansions[sample[position]];
        }

        return Intervals.Student(SeriesMoments.Sum(expanded) / SampleSize, VarianceFactor * SeriesMoments.Variance(expanded), SampleSize);
    }

    public double Prepare(Span<double> values)
    {
        TensorPrimitives.Multiply(values, expansions, values);
        return SeriesMoments.SubtractLeast(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EstimateLanes(ReadOnlySpan<int> samples, ReadOnlySpan<Vector512<double>> values, Span<LaneEstimate> estimates)
    {
        var size = SampleSize;
        var perValue = 1.0 / size;
        var squaresFactor = VarianceFactor / (size - 1);
        for (var index = 0; index < estimates.Length; index++)
        {
            var sums = LaneSums.Of(samples.Slice(index * size, size), values);
            estimates[index] = new LaneEstimate(sums.Sum * perValue, sums.Deviations(perValue) * squaresFactor);
        }
    }

    public double? ExactVariance(ReadOnlySpan<double> values) => null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseOne(RandomSource random, Span<bool> chosen, Span<int> sample)
    {
        // Drawing from the whole frame and ignoring repeats is the same as drawing from what is left.
        var drawn = 0;
        for (var tries = 0; drawn < sample.Length && tries < 4 * sample.Length; tries++)
        {
            var point = random.NextDouble();
            var rank = Locate(point, guide[double.ConvertToIntegerNative<int>(point * guide.Length)]);
            sample[drawn] = rank;
            drawn += chosen[rank] ? 0 : 1;
            chosen[rank] = true;
        }

        // Where a few transects hold nearly all the forest, the repeats would go on too long.
        for (; drawn < sample.Length; drawn++)
        {
            sample[drawn] = DrawFromRest(random, chosen);
            chosen[sample[drawn]] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Locate(double point, int rank)
    {
        while (cumulative[rank] <= point)
        {
            rank++;
        }

        return rank;
    }

    // One pass: each open transect replaces the choice so far with its share of the forest seen so far.
    private int DrawFromRest(RandomSource random, ReadOnlySpan<bool> chosen)
    {
        var (choice, seen) = (0, 0.0);
        for (var rank = 0; rank < chosen.Length; rank++)
        {
            if (!chosen[rank])
            {
                seen += forest[rank];
                choice = random.NextDouble() * seen < forest[rank] ? rank : choice;
            }
        }

        return choice;
    }
}
