using MathNet.Numerics.RootFinding;

namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>
/// Makes a synthetic stratum with a given total and components, on which an allocation can be tried. True counts, the interpreter's
/// error by photo plot and the error by ground plot are each log-uniform, and each spread is solved to give its component.
/// </summary>
internal static class SyntheticStratum
{
    private const int MostDistinctPlots = 2000;
    private const int EndlessFrame = 1_000_000_000;
    private const int GroundPlotsInPhoto = 16;
    private const double WidestSpread = 40;

    /// <summary>Null when the frame is too small, or the components too large, for any such stratum to have them.</summary>
    public static PlotPopulation? Matching(PlanningStratum stratum, RandomSource random)
    {
        var frame = stratum.FramePlots ?? EndlessFrame;
        var copies = (frame - 1) / MostDistinctPlots + 1;
        var count = frame / copies;
        if (count < 2 || stratum.Total == 0)
        {
            return null;
        }

        var wanted = stratum.Components.Times(1 / (stratum.Total * stratum.Total));
        var (sizeNoise, photoNoise, groundNoise) = (Noise(count, random), Noise(count, random), Noise(GroundPlotsInPhoto, random));
        var finiteFrame = (double)count * copies / ((double)count * copies - 1);
        if (Shares(sizeNoise, Equal(count), wanted.Photo, shares => finiteFrame * Mismatch(shares, Equal(count))) is not { } truth
            || Shares(photoNoise, truth, wanted.Subsample, shares => Mismatch(truth, shares)) is not { } photo)
        {
            return null;
        }

        var groundMismatch = wanted.Ground / (1 + wanted.Subsample);
        var evenGround = Equal(GroundPlotsInPhoto);
        if (Shares(groundNoise, evenGround, groundMismatch, shares => Mismatch(shares, evenGround)) is not { } ground)
        {
            return null;
        }

        var scale = stratum.Total / copies;
        return new(
            [.. photo.Zip(truth, (seen, real) => new KnownPlot(Times(evenGround, seen * scale), Times(ground, real * scale)))], copies);
    }

    /// <summary>The relative variance of one draw with the given probabilities from units with the given shares of the total.</summary>
    private static double Mismatch(double[] shares, double[] probabilities) =>
        shares.Zip(probabilities, (share, probability) => Math.Pow(share - probability, 2) / probability).Sum();

    /// <summary>The base shares, disturbed just enough for <paramref name="measure"/> to reach the wanted value.</summary>
    private static double[]? Shares(double[] noise, double[] baseShares, double wanted, Func<double[], double> measure)
    {
        double[] At(double spread)
        {
            var sizes = baseShares.Zip(noise, (share, error) => share * Math.Exp(spread * error)).ToArray();
            return Times(sizes, 1 / sizes.Sum());
        }

        if (wanted < 1e-12)
        {
            return baseShares;
        }

        return Bisection.TryFindRoot(spread => Math.Log((measure(At(spread)) + 1e-30) / wanted), 0, WidestSpread, 1e-7, 100, out var root)
            ? At(root)
            : null;
    }

    private static double[] Noise(int count, RandomSource random)
    {
        var noise = Enumerable.Range(0, count).Select(index => (index + 0.5) / count * 2 - 1).ToArray();
        random.Shuffle<double>(noise);
        return noise;
    }

    private static double[] Equal(int count) => [.. Enumerable.Repeat(1.0 / count, count)];

    private static double[] Times(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);
}
