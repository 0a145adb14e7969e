using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// A systematic sample, corrected by its least-squares slope on the latest census, or on forest area if there is none
/// (Cochran 1977, eq. 7.1). Fitting the slope to the sample leaves a bias of order 1/n.
/// </summary>
internal sealed class RegressionDesign(DesignInputs inputs, int sampleSize)
    : SystematicDesign(Inclusion.Equal(inputs.FrameSize, sampleSize), sampleSize)
{
    private readonly double[] predictor = inputs.Estimated.Latest ?? inputs.Forest;

    public override bool IsUnbiased => false;

    public override Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed)
    {
        var known = SeriesMoments.Take(predictor, sample);
        double mean = SeriesMoments.Sum(known) / SampleSize, products = 0;
        for (var position = 0; position < SampleSize; position++)
        {
            products += (known[position] - mean) * (observed[position] - observed[0]);
        }

        // A line through two points leaves no residual from which to judge the error.
        var spread = SeriesMoments.Variance(known);
        var slope = SampleSize > 2 && spread > 0 ? products / (SampleSize - 1) / spread : 0;
        var residuals = new double[SampleSize];
        for (var position = 0; position < SampleSize; position++)
        {
            residuals[position] = observed[position] - (slope * known[position]);
        }

        var (residual, variance) = SuccessiveDifferences.Estimate(sample, residuals, Probabilities);
        return Intervals.Student((slope * SeriesMoments.Sum(predictor)) + residual, variance, SampleSize);
    }

    public override double? ExactVariance(ReadOnlySpan<double> values) => Enumerate(values).Variance;
}
