using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Economics;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Simulation;

namespace AdsPipeline.Statistics.Tests.Sampling.Economics;

public class LossPlusCostTests
{
    private static readonly int[] Sizes = [10, 15, 20, 25, 30, 35, 50, 70];

    // Ha (2015), table 4.4: each year's coefficient of variation, and the optimum at t = 1, 1.3, 1.6 and 2.
    private static readonly double[][] Published =
    [
        [2.07, 45, 55, 63, 71], [3.00, 59, 69, 77, 86], [0.90, 13, 23, 31, 40], [1.40, 30, 40, 48, 56], [1.01, 17, 27, 35, 44],
        [0.94, 14, 24, 32, 41], [1.04, 18, 28, 36, 45], [0.82, 9, 19, 27, 36], [1.42, 30, 41, 49, 57], [0.86, 11, 21, 29, 38],
        [1.43, 31, 41, 49, 57], [0.78, 7, 17, 25, 34], [0.82, 9, 19, 27, 36], [0.81, 9, 19, 27, 36], [0.86, 11, 21, 29, 38],
        [0.71, 4, 14, 22, 30], [0.81, 9, 19, 27, 35], [1.37, 29, 39, 47, 56], [0.80, 8, 18, 26, 35], [0.94, 15, 25, 33, 41],
    ];

    [Fact]
    public void Optimum_PublishedCoefficients_ReproduceTable44WithinOne() =>
        Assert.All(Published, row => Assert.All(new[] { 1, 1.3, 1.6, 2 }, (t, column) => Assert.Equal(
            row[column + 1], new LossPlusCost(150, 2, t).Optimum(new ErrorCurve(0.391 * row[0], Math.Log(20) / 115.3)).Size, 1.0)));

    [Fact]
    public void Fit_ExactSimpleRandomErrors_GivesTheLeastSquaresCurve()
    {
        var errors = Array.ConvertAll(Sizes, SimpleRandomError);
        var curve = ErrorCurve.Fit(Sizes, errors).Value;
        Assert.Equal(0.3601, curve.A, 1e-4);
        Assert.Equal(0.02443, curve.B, 1e-5);
        Assert.InRange(curve.Goodness(Sizes, errors), 0.9, 0.99);
        Assert.Equal(0.05, curve.At(curve.SizeAtTwentiethOf(1)), 1e-12);
        Assert.Equal(0.05 * curve.A, curve.At(curve.EffectiveSampleSize), 1e-12);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.1, 0.2, 0.3)]
    public void Fit_ErrorsThatDoNotFall_HaveNoCurve(double first, double second, double third) =>
        Assert.Null(ErrorCurve.Fit([10, 20, 30], [first, second, third]));

    [Fact]
    public void Optimum_TrueErrors_IsSmallerThanThePublishedOne() =>
        Assert.Equal(28, new LossPlusCost(150, 2, 2).Optimum(size => 0.9 * SimpleRandomError(size)).Size);

    [Fact]
    public void Optimum_VeryPatchyDamage_IsAFullSurvey() =>
        Assert.Equal((150, 150), new LossPlusCost(150, 2, 2).Optimum(size => 12 * SimpleRandomError(size)));

    [Theory]
    [InlineData("srs", 1e-9)]
    [InlineData("pips", 0.02)]
    public void At_SizeThatWasNotSimulated_FollowsTheTrueError(string design, double tolerance)
    {
        // With equal sizes, pips is simple random sampling without a closed form.
        var values = Populations.Outbreak(1, 60, 0, 0).Years[0];
        var inputs = new DesignInputs([.. Enumerable.Repeat(1.0, 60)], 5);
        var simulated = DesignSimulation.Run(design, [10, 20], [values])[0];
        var curve = new TrueErrorCurve(size => SamplingDesigns.Create(design, inputs, size), values, simulated);
        double Exact(int size) => Math.Sqrt(SamplingDesigns.Create("srs", inputs, size).ExactVariance(values).Value) / values.Sum();
        Assert.All([4, 15, 50], size => Assert.Equal(1, curve.At(size) / Exact(size), tolerance));
    }

    private static double SimpleRandomError(int size) => Math.Sqrt((1 - (size / 150.0)) / size);
}
