using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Accuracy;

/// <summary>
/// A tree count that is zero with a given probability, and otherwise a gamma variable rounded up to a whole number, so that no second
/// source of zeros arises. Nelson, Boots and Wulder (2006) name neither their bins nor their fit. Immutable.
/// </summary>
internal sealed class ZeroInflatedGamma
{
    /// <summary>With fewer, the counts can lie in two adjacent bins, and the likelihood has no maximum.</summary>
    public const int FewestDistinctCounts = 3;

    private const int LongestTable = 4096;

    /// <summary>A spread of 3% of the mean. Beyond it the likelihood is lost in rounding, and no field counts are so alike.</summary>
    private const double LargestShape = 1000;

    /// <summary>The probability of each count or less, for as far as draws commonly reach.</summary>
    private readonly double[] cumulative;

    public ZeroInflatedGamma(double zeroShare, double shape, double scale)
    {
        (ZeroShare, Shape, Scale) = (zeroShare, shape, scale);
        var tabled = 1 + Enumerable.Range(0, LongestTable - 1).TakeWhile(count => Above(count, shape, scale) > 1e-12).Count();
        cumulative = [.. Enumerable.Range(0, tabled).Select(count => 1 - (1 - zeroShare) * Above(count, shape, scale))];

        // The mean of a count is the sum of its tail probabilities; past the table the sum becomes an integral.
        var beyond = shape * scale * Above(tabled, shape + 1, scale) - (tabled - 0.5) * Above(tabled, shape, scale);
        Mean = cumulative.Sum(probability => 1 - probability) + (1 - zeroShare) * beyond;
    }

    public double ZeroShare { get; }

    public double Shape { get; }

    public double Scale { get; }

    public double Mean { get; }

    /// <summary>Maximum likelihood, with a count k standing for a gamma value between k - 1 and k.</summary>
    /// <param name="counts">With at least <see cref="FewestDistinctCounts"/> different values above zero.</param>
    public static ZeroInflatedGamma Fit(IReadOnlyList<int> counts)
    {
        var positive = counts.Where(count => count > 0).Order().ToList();
        var frequencies = positive.CountBy(count => count).ToList();
        ArgumentOutOfRangeException.ThrowIfLessThan(frequencies.Count, FewestDistinctCounts, nameof(counts));

        // The logarithms of shape and mean are unbounded and nearly uncorrelated, which suits a simplex search.
        double Deviance(Vector<double> logs)
        {
            var (shape, scale) = Parameters(logs);
            return -frequencies.Sum(bin => bin.Value * LogProbability(bin.Key, shape, scale)) / positive.Count;
        }

        var (mean, variance) = positive.Select(count => count - 0.5).MeanVariance();
        var best = Parameters(NelderMeadSimplex.Minimum(
            ObjectiveFunction.Value(Deviance),
            CreateVector.Dense([Math.Log(Math.Min(LargestShape, mean * mean / variance)), Math.Log(mean)]),
            CreateVector.Dense([-0.3, 0.1]),
            convergenceTolerance: 1e-11,
            maximumIterations: 10_000).MinimizingPoint);
        return new((double)(counts.Count - positive.Count) / counts.Count, best.Shape, best.Scale);
    }

    /// <summary>The least count whose cumulative probability exceeds <paramref name="probability"/>, which is below 1.</summary>
    public double Quantile(double probability)
    {
        if (probability >= cumulative[^1])
        {
            var withinGamma = (probability - ZeroShare) / (1 - ZeroShare);
            return Math.Max(cumulative.Length, Math.Ceiling(Scale * SpecialFunctions.GammaLowerRegularizedInv(Shape, withinGamma)));
        }

        int low = 0, high = cumulative.Length - 1;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = cumulative[middle] > probability ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private static double Above(double value, double shape, double scale) =>
        value == 0 ? 1 : SpecialFunctions.GammaUpperRegularized(shape, value / scale);

    private static double Below(double value, double shape, double scale) => SpecialFunctions.GammaLowerRegularized(shape, value / scale);

    private static (double Shape, double Scale) Parameters(Vector<double> logShapeAndMean)
    {
        var shape = Math.Min(LargestShape, Math.Exp(logShapeAndMean[0]));
        return (shape, Math.Exp(logShapeAndMean[1]) / shape);
    }

    private static double LogProbability(int count, double shape, double scale)
    {
        // Each difference keeps its digits only on its own side of the mean.
        var probability = count > shape * scale
            ? Above(count - 1, shape, scale) - Above(count, shape, scale)
            : Below(count, shape, scale) - Below(count - 1, shape, scale);

        // For a large count the difference cancels, and far out it underflows: the density at the middle of the bin serves both.
        var middle = (count - 0.5) / scale;
        return count <= 200 && probability > 1e-290
            ? Math.Log(probability)
            : (shape - 1) * Math.Log(middle) - middle - SpecialFunctions.GammaLn(shape) - Math.Log(scale);
    }
}
