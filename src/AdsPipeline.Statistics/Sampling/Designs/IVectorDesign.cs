using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>One sample's total and estimated variance for eight series.</summary>
internal readonly record struct LaneEstimate(Vector512<double> Total, Vector512<double> Variance);

/// <summary>
/// A design with a t interval whose estimator can be applied to eight series at once, one in each lane of a vector.
/// <see cref="ISamplingDesign.Estimate"/> is the plain version.
/// </summary>
internal interface IVectorDesign : ISamplingDesign
{
    /// <summary>
    /// Rewrites a series, once, into what <see cref="EstimateLanes"/> adds up. Values are measured from their least, which
    /// keeps sums of squares precise, and the variance of equal values at exactly zero.
    /// </summary>
    /// <returns>What that takes off every estimate of the total.</returns>
    double Prepare(Span<double> values);

    /// <param name="samples">End to end, one for each estimate.</param>
    /// <param name="values">The whole frame's prepared values.</param>
    void EstimateLanes(ReadOnlySpan<int> samples, ReadOnlySpan<Vector512<double>> values, Span<LaneEstimate> estimates);
}
