using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Designs;

/// <summary>
/// A way to choose transects from one frame and to estimate the frame's total from them. Transects are named by their rank in the frame,
/// and a sample lists its ranks in ascending order. Designs are immutable, so threads can share one.
/// </summary>
internal interface ISamplingDesign
{
    int FrameSize { get; }

    int SampleSize { get; }

    /// <summary>Each transect's chance of being drawn; null if the design cannot say.</summary>
    double[]? Probabilities { get; }

    bool IsUnbiased => true;

    /// <summary>
    /// Fills <paramref name="samples"/> with whole samples, end to end. Their ranks are only as far in order as
    /// <see cref="IVectorDesign.EstimateLanes"/> needs; <see cref="SampleDrawing.Draw"/> sorts them.
    /// </summary>
    void Choose(RandomSource random, Span<int> samples);

    /// <param name="observed">The values on the sampled transects, in the sample's order.</param>
    Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed);

    /// <summary>The variance of the estimate over all possible samples; null where there is no closed form.</summary>
    double? ExactVariance(ReadOnlySpan<double> values);
}
