using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Simulation;
using MathNet.Numerics;

namespace AdsPipeline.Statistics.Sampling.Economics;

/// <summary>
/// A design's true relative error on one series at any sample size. It is exact where the design is unbiased and has a closed form.
/// Otherwise the simulated error, as a multiple of simple random sampling's, is interpolated between sizes and held level beyond them.
/// </summary>
/// <param name="simulated">At least one result, in ascending order of size.</param>
internal sealed class TrueErrorCurve(Func<int, ISamplingDesign> designOfSize, double[] values, IReadOnlyList<SimulationResult> simulated)
{
    private readonly Dictionary<int, double> known = [];
    private readonly double spread = SeriesMoments.Variance(values);

    public double At(int sampleSize)
    {
        if (!known.TryGetValue(sampleSize, out var error))
        {
            var exact = simulated[0].ExactVariance is not null && designOfSize(sampleSize) is { IsUnbiased: true } sized
                ? sized.ExactVariance(values)
                : null;
            known[sampleSize] = error = Math.Sqrt(exact ?? Interpolated(sampleSize)) / simulated[0].TrueTotal;
        }

        return error;
    }

    /// <summary>The variance of simple random sampling, against which a design effect is measured.</summary>
    public double SimpleRandomVariance(int sampleSize) => spread * Shape(sampleSize);

    private double Shape(int sampleSize) => (double)values.Length * (values.Length - sampleSize) / sampleSize;

    private double Interpolated(int sampleSize)
    {
        var points = simulated.Where(result => result.SampleSize < values.Length).ToList();
        if (points.Count == 0)
        {
            return SimpleRandomVariance(sampleSize);
        }

        var scales = points.ConvertAll(result => result.MeanSquaredError / Shape(result.SampleSize));
        var within = Math.Clamp(sampleSize, points[0].SampleSize, points[^1].SampleSize);
        var scale = points.Count == 1
            ? scales[0]
            : Interpolate.Linear(points.Select(result => (double)result.SampleSize), scales).Interpolate(within);
        return Math.Max(0, scale) * Shape(sampleSize);
    }
}
