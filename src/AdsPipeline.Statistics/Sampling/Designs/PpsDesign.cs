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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(RandomSource random, Span<bool> chosen)
    {
        // Drawing from the whole frame and ignoring repeats is the same as drawing from what is left.
        var drawn = 0;
        for (var tries = 0; drawn < SampleSize && tries < 4 * SampleSize; tries++)
        {
            var point = random.NextDouble();
            var rank = Locate(point, guide[(int)(point * guide.Length)]);
            drawn += chosen[rank] ? 0 : 1;
            chosen[rank] = true;
        }

        // Where a few transects hold nearly all the forest, the repeats would go on too long.
        for (; drawn < SampleSize; drawn++)
        {
            chosen[DrawFromRest(random, chosen)] = true;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector512<double> Total, Vector512<double> Variance) EstimateLanes(
        ReadOnlySpan<int> sample, ReadOnlySpan<Vector512<double>> values)
    {
        Vector512<double> first = values[sample[0]] * expansions[sample[0]], sum = default, squares = default;
        foreach (var rank in sample[1..])
        {
            var step = (values[rank] * expansions[rank]) - first;
            sum += step;
            squares += step * step;
        }

        var meanStep = sum * (1.0 / SampleSize);
        return (first + meanStep, (squares - (sum * meanStep)) * (VarianceFactor / (SampleSize - 1)));
    }

    public double? ExactVariance(ReadOnlySpan<double> values) => null;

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
