using System.Numerics.Tensors;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// <see cref="RecommendedDesign"/> with evidence from the year itself, such as a satellite's disturbance alerts.
/// Lines lie closer where the evidence is strong, and the total is corrected by <see cref="AuxiliaryFit"/>.
/// </summary>
internal sealed class AssistedDesign(DesignInputs inputs, double[] auxiliary, int sampleSize)
    : SystematicDesign(
        ExpectedDamage.Probabilities(ExpectedDamage.WithAuxiliary(inputs, auxiliary, sampleSize), sampleSize), sampleSize)
{
    private readonly double auxiliaryTotal = SeriesMoments.Sum(auxiliary);

    public override bool IsUnbiased => false;

    /// <summary>Without evidence it is the recommended design.</summary>
    public static ISamplingDesign Create(DesignInputs inputs, int sampleSize) =>
        inputs.Auxiliary is { } values && values.Any(value => value > 0)
            ? new AssistedDesign(inputs, values, sampleSize)
            : new RecommendedDesign(inputs, sampleSize);

    public override Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var weights = Weights(sample);
        var onLines = SeriesMoments.Take(auxiliary, sample);
        var fit = AuxiliaryFit.Of(Times(observed, weights), Times(onLines, weights));

        var residuals = new double[SampleSize];
        for (var position = 0; position < SampleSize; position++)
        {
            residuals[position] = observed[position] - (fit.Slope * onLines[position]);
        }

        var (residual, variance) = SuccessiveDifferences.Estimate(sample, residuals, Probabilities);
        var seen = SeriesMoments.Sum(observed);
        var total = Math.Max(seen, (fit.Slope * auxiliaryTotal) + residual);
        var patchiness = Patchiness.Of(sample, observed, weights, inputs);
        return Intervals.Gamma(total, variance * fit.Inflation, fit.DegreesOfFreedom, seen, patchiness);
    }

    public override double? ExactVariance(ReadOnlySpan<double> values) => Enumerate(values).Variance;

    private static double[] Times(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        var products = new double[values.Length];
        TensorPrimitives.Multiply(values, weights, products);
        return products;
    }
}
