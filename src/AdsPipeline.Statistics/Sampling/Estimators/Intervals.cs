using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>The 95% intervals that a design can put around its estimate.</summary>
internal static class Intervals
{
    private const double NormalQuantile = 1.959963984540054;

    // The quantile is found by iteration, and a simulation asks for the same few again and again.
    private static readonly ConcurrentDictionary<double, double> Quantiles = new();

    public static double StudentQuantile(double degreesOfFreedom) =>
        Quantiles.GetOrAdd(degreesOfFreedom, freedom => StudentT.InvCDF(0, 1, freedom, 0.975));

    /// <summary>Ha (2015), eq. 3.17.</summary>
    public static Estimate Student(double total, double variance, int sampleSize)
    {
        var half = StudentQuantile(sampleSize - 1) * Math.Sqrt(variance);
        return new Estimate(total, variance, total - half, total + half);
    }

    /// <summary>The t interval of a log-normal estimate: never negative, and longer above than below.</summary>
    public static Estimate Logarithmic(double total, double variance, int sampleSize)
    {
        var factor = total > 0 ? Math.Exp(StudentQuantile(sampleSize - 1) * Math.Sqrt(Math.Log(1 + (variance / total / total)))) : 1;
        return new Estimate(total, variance, total / factor, total * factor);
    }

    /// <summary>
    /// The gamma interval of Fay and Feuer (1997) for a weighted sum of rare events, the events being patches of damage.
    /// A sample that misses a large patch has a low total and a low variance at once, so the upper limit allows for one more patch.
    /// </summary>
    /// <param name="seen">The damage on the sampled transects, below which the total cannot lie.</param>
    public static Estimate Gamma(double total, double variance, double degreesOfFreedom, double seen, Patchiness patchiness)
    {
        var missedPatch = patchiness.MissedPatch;
        var widening = StudentQuantile(degreesOfFreedom) / NormalQuantile;
        var spread = Math.Max(variance, patchiness.LeastVariance) * widening * widening;
        var lower = GammaQuantile(total, spread, -NormalQuantile);
        var upper = GammaQuantile(total + missedPatch, spread + (missedPatch * missedPatch), NormalQuantile);
        return new Estimate(total, variance, Math.Min(Math.Max(lower, seen), total), Math.Max(upper, total));
    }

    // Wilson and Hilferty (1931): the cube root of a gamma variable is close to normal.
    private static double GammaQuantile(double mean, double variance, double normalQuantile)
    {
        if (mean <= 0)
        {
            return 0;
        }

        // Past this spread the cube's upper quantile would start to fall again.
        var rootSpread = Math.Min(Math.Sqrt(variance) / (3 * mean), NormalQuantile / 2);
        var root = Math.Max(0, 1 - (rootSpread * rootSpread) + (normalQuantile * rootSpread));
        return mean * root * root * root;
    }
}
