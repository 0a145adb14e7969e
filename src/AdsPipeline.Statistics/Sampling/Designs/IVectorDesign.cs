using System.Runtime.Intrinsics;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>A design with a t interval whose estimator can be applied to eight series at once, one in each lane of a vector.</summary>
internal interface IVectorDesign : ISamplingDesign
{
    /// <param name="values">The whole frame's values.</param>
    (Vector512<double> Total, Vector512<double> Variance) EstimateLanes(ReadOnlySpan<int> sample, ReadOnlySpan<Vector512<double>> values);
}
