using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>Draws the lines of a real survey, in frame order.</summary>
internal static class LineSelection
{
    public static SampledLine[] Draw(string design, DesignInputs inputs, int size, RandomSource random)
    {
        var sized = SamplingDesigns.Create(design, inputs, size);
        var chances = sized.Probabilities ?? throw new ArgumentException($"{design} has no inclusion probabilities.", nameof(design));
        return [.. sized.Draw(random).Select(rank =>
            new SampledLine(rank, chances[rank], 1 / chances[rank], 1 - chances[rank], Kept: false))];
    }

    /// <summary>The lines' values by rank, with zero on the other transects.</summary>
    public static double[] OnFrame(IReadOnlyList<SampledLine> lines, IReadOnlyList<double> values, int frameSize)
    {
        var byRank = new double[frameSize];
        foreach (var (line, value) in lines.Zip(values))
        {
            byRank[line.Rank] = value;
        }

        return byRank;
    }

    /// <summary>
    /// Keeps an even, random part of an earlier survey's lines and draws the rest from the other transects. That gives two unbiased,
    /// uncorrelated totals: the kept lines expanded to the frame, and the kept lines as they are plus the new ones expanded to the rest.
    /// The weights average the two in proportion to their sizes.
    /// </summary>
    /// <param name="inputsWithout">The design's inputs for the frame without the given ranks.</param>
    public static SampledLine[] DrawKeeping(
        string design, Func<HashSet<int>, DesignInputs> inputsWithout, int size, IReadOnlyList<SampledLine> earlier, int keep,
        RandomSource random)
    {
        double keptShare = (double)keep / size, thinning = (double)keep / earlier.Count;
        var kept = new EvenSystematicDesign(earlier.Count, keep, Intervals.Student).Draw(random.Fork("kept")).Select(position =>
        {
            var expansion = earlier[position].Weight / thinning;
            var weight = (keptShare * expansion) + (1 - keptShare);
            var correction = Math.Max(0, 1 - (1 / expansion)) * Math.Pow(keptShare * expansion / weight, 2);
            return new SampledLine(earlier[position].Rank, earlier[position].Probability * thinning, weight, correction, Kept: true);
        }).ToArray();
        if (keep == size)
        {
            return kept;
        }

        var taken = kept.Select(line => line.Rank).ToHashSet();
        var rest = inputsWithout(taken);
        var ranks = Enumerable.Range(0, rest.FrameSize + keep).Where(rank => !taken.Contains(rank)).ToArray();
        var fresh = Draw(design, rest, size - keep, random)
            .Select(line => line with { Rank = ranks[line.Rank], Weight = (1 - keptShare) * line.Weight });
        return [.. kept.Concat(fresh).OrderBy(line => line.Rank)];
    }
}
