using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Statistics.Sampling.Economics;

/// <summary>Relative standard error = A·exp(-B·n): Ha (2015), eq. 4.13.</summary>
internal readonly record struct ErrorCurve(double A, double B)
{
    /// <summary>Where the curve has fallen to 5% of A. This is what the paper's table 4.2 holds.</summary>
    public double EffectiveSampleSize => Math.Log(20) / B;

    /// <summary>By least squares on the errors themselves. Null unless at least three sizes show an error that falls.</summary>
    public static ErrorCurve? Fit(IReadOnlyList<int> sizes, IReadOnlyList<double> errors)
    {
        if (sizes.Count < 3 || errors.Count(error => error > 0) < 2)
        {
            return null;
        }

        // For a given B the best A is linear, which leaves a search in one dimension.
        ErrorCurve Best(double logRate)
        {
            double rate = Math.Exp(logRate), products = 0, squares = 0;
            for (var index = 0; index < sizes.Count; index++)
            {
                var decay = Math.Exp(-rate * sizes[index]);
                products += decay * errors[index];
                squares += decay * decay;
            }

            return new ErrorCurve(products / squares, rate);
        }

        double Misfit(double logRate)
        {
            var curve = Best(logRate);
            return sizes.Select((size, index) => Math.Pow(curve.At(size) - errors[index], 2)).Sum();
        }

        // A coarse scan first, since a jagged curve can have several dips. A best rate at either end means that no exponential fits.
        var rates = Generate.LinearSpaced(40, Math.Log(1e-3 / sizes.Max()), Math.Log(20.0 / sizes.Min()));
        var best = Enumerable.Range(0, rates.Length).MinBy(index => Misfit(rates[index]));
        return best == 0 || best == rates.Length - 1
            ? null
            : Best(FindMinimum.OfScalarFunctionConstrained(Misfit, rates[best - 1], rates[best + 1], 1e-7));
    }

    public double At(double sampleSize) => A * Math.Exp(-B * sampleSize);

    /// <summary>The paper's FIT: the squared correlation between the errors and the curve.</summary>
    public double Goodness(IReadOnlyList<int> sizes, IReadOnlyList<double> errors)
    {
        var curve = this;
        return Math.Pow(Correlation.Pearson(errors, sizes.Select(size => curve.At(size))), 2);
    }

    /// <summary>Where the curve has fallen to 5% of the population's coefficient of variation: eq. 4.8 as printed.</summary>
    public double SizeAtTwentiethOf(double coefficientOfVariation) => Math.Log(20 * A / coefficientOfVariation) / B;
}
