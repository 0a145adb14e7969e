using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>
/// The total and its variance components from a simple random sample of photo plots, followed by two stages drawn with
/// replacement and unequal probabilities (Sharpnack and Wong 1983, appendix; docs/three-stage-surveys.md has the derivation).
/// </summary>
internal static class ThreeStageEstimator
{
    public static double Total(StratumSample sample) =>
        (double)sample.FramePlots / sample.PhotoPlots * sample.Subsample.Average(SampleTotal);

    public static StratumEstimate Estimate(StratumSample sample)
    {
        var plots = sample.Subsample;
        var expansion = (double)sample.FramePlots / sample.PhotoPlots;
        var photoTotal = expansion * (sample.PhotoCounts?.Sum() ?? plots.Average(plot => plot.PhotoCount / plot.Probability));
        var separatesGround = plots.Any(plot => plot.Ground.Length > 1);
        if (plots.Length < 2 || sample.PhotoPlots < 2)
        {
            return new(sample.FramePlots, Total(sample), null, null, separatesGround, photoTotal);
        }

        var totals = Array.ConvertAll(plots, SampleTotal);
        var within = separatesGround ? plots.Where(plot => plot.Ground.Length > 1).Average(GroundVariance) : 0;
        var groundNoise = Array.ConvertAll(plots, plot => (plot.Ground.Length > 1 ? GroundVariance(plot) : within) / plot.Ground.Length);
        var between = totals.Variance();

        // The spread between subsampled plots includes their ground plots' noise, which the paper's v₂ leaves in and so counts twice.
        var components = new VarianceComponents(
            Math.Pow(sample.FramePlots, 2) * PlotVariance(sample, totals, groundNoise),
            expansion * expansion * (between - groundNoise.Average()),
            expansion * expansion * within);
        var variance = Math.Max(components.Photo, 0) * (1.0 / sample.PhotoPlots - 1.0 / sample.FramePlots)
            + expansion * expansion * between / plots.Length;
        var total = Total(sample);
        return new(sample.FramePlots, total, variance, components, separatesGround, photoTotal)
        {
            PhotoCountComponent = photoTotal > 0 && sample.PhotoCounts is { } counts
                ? Math.Pow(sample.FramePlots * total / photoTotal, 2) * counts.Variance()
                : 0,
        };
    }

    /// <summary>One draw's estimate of the dead trees on all n photo plots.</summary>
    private static double SampleTotal(SubsampledPlot plot) =>
        plot.Ground.Average(ground => ground.Count / ground.Probability) / plot.Probability;

    private static double GroundVariance(SubsampledPlot plot) =>
        plot.Ground.Select(ground => ground.Count / ground.Probability / plot.Probability).Variance();

    /// <summary>
    /// The variance of true counts between the n photo plots, (ΣY² − (ΣY)²/n)/(n − 1), with each sum estimated without bias.
    /// The paper takes the variance of the photo counts, which is right only where the interpreter makes no error.
    /// </summary>
    private static double PlotVariance(StratumSample sample, double[] totals, double[] groundNoise)
    {
        var (plots, draws, sum) = (sample.Subsample, totals.Length, totals.Sum());
        var photoSum = sample.PhotoCounts?.Sum() ?? 0;
        var photoSquares = sample.PhotoCounts?.Sum(count => count * count) ?? 0;
        var squares = 0.0;
        for (var draw = 0; draw < draws; draw++)
        {
            var plot = plots[draw];
            squares += plot.Probability * (totals[draw] * totals[draw] - groundNoise[draw]);
            if (photoSum > 0)
            {
                // A control variate: the known photo counts show how far this draw is from typical. It has mean zero, and
                // keeps it because the ratio of true to photo counts comes from the other draws.
                var ratio = (sum - totals[draw]) / (draws - 1) / photoSum;
                squares += ratio * ratio * (photoSquares - plot.PhotoCount * plot.PhotoCount / plot.Probability);
            }
        }

        var squaredSum = Math.Pow(sum / draws, 2) - totals.Variance() / draws;
        return (squares / draws - squaredSum / sample.PhotoPlots) / (sample.PhotoPlots - 1);
    }
}
