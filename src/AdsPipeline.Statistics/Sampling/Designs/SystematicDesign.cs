using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// Systematic sampling with one random start, for any N, n and inclusion probabilities (Madow 1949): lay the probabilities end to end
/// in frame order and take the transects under u, u + 1, ... There are at most N different samples, so all of them can be listed.
/// </summary>
internal abstract class SystematicDesign : ISamplingDesign
{
    private readonly InclusionTicks ticks;
    private readonly int[] firstSample;

    // As the start u grows past moveStarts[k], the sampled point at movePositions[k] moves on to the next transect.
    private readonly long[] moveStarts;
    private readonly int[] movePositions;
    private readonly int moves;

    protected SystematicDesign(double[] probabilities, int sampleSize)
    {
        Probabilities = probabilities;
        ticks = new InclusionTicks(probabilities, sampleSize);
        firstSample = new int[sampleSize];
        moveStarts = new long[FrameSize];
        movePositions = new int[FrameSize];
        var ahead = 0L;
        for (int rank = 0, taken = 0; rank < FrameSize; rank++)
        {
            if (ticks.Pass(rank, ref ahead))
            {
                firstSample[taken++] = rank;
            }

            if (ahead > 0)
            {
                moveStarts[moves] = ticks.Step - ahead;
                movePositions[moves++] = taken - 1;
            }
        }

        Array.Sort(moveStarts, movePositions, 0, moves);
    }

    public int FrameSize => Probabilities.Length;

    public int SampleSize => firstSample.Length;

    public double[] Probabilities { get; }

    public virtual bool IsUnbiased => true;

    public void Choose(RandomSource random, Span<int> samples)
    {
        for (var next = 0; next < samples.Length;)
        {
            var ahead = ticks.RandomStart(random);
            for (var rank = 0; rank < FrameSize; rank++)
            {
                if (ticks.Pass(rank, ref ahead))
                {
                    samples[next++] = rank;
                }
            }
        }
    }

    /// <summary>Every possible sample, in the order of the starts that give it. One array is reused for all of them.</summary>
    public IEnumerable<(int[] Sample, double Probability)> Samples()
    {
        int[] sample = [.. firstSample];
        var from = 0L;
        for (var move = 0; move < moves; move++)
        {
            var (start, position) = (moveStarts[move], movePositions[move]);
            if (start > from)
            {
                yield return (sample, (double)(start - from) / ticks.Step);
            }

            from = start;
            sample[position]++;
        }

        yield return (sample, (double)(ticks.Step - from) / ticks.Step);
    }

    public abstract Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed);

    /// <summary>The mean and variance of the design's own estimate over every possible sample.</summary>
    public (double Mean, double Variance) Enumerate(ReadOnlySpan<double> values)
    {
        var outcomes = new List<(double Total, double Probability)>();
        foreach (var (sample, probability) in Samples())
        {
            outcomes.Add((Estimate(sample, SeriesMoments.Take(values, sample)).Total, probability));
        }

        var mean = outcomes.Sum(outcome => outcome.Probability * outcome.Total);
        return (mean, outcomes.Sum(outcome => outcome.Probability * Math.Pow(outcome.Total - mean, 2)));
    }

    /// <summary>Of the Horvitz-Thompson total, updated from each sample to the next.</summary>
    public virtual double? ExactVariance(ReadOnlySpan<double> values)
    {
        int[] sample = [.. firstSample];
        double error = -SeriesMoments.Sum(values), squares = 0;
        foreach (var rank in sample)
        {
            error += values[rank] / Probabilities[rank];
        }

        var from = 0L;
        for (var move = 0; move < moves; move++)
        {
            var (start, position) = (moveStarts[move], movePositions[move]);
            squares += (start - from) * error * error;
            from = start;
            var left = sample[position]++;
            error += (values[left + 1] / Probabilities[left + 1]) - (values[left] / Probabilities[left]);
        }

        return (squares + ((ticks.Step - from) * error * error)) / ticks.Step;
    }

    protected double[] Weights(ReadOnlySpan<int> sample) =>
        Array.ConvertAll(SeriesMoments.Take(Probabilities, sample), probability => 1 / probability);
}
