using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Tests.Sampling;

public class IntervalsTests
{
    // R: qgamma(0.025, 25, 0.25) and qgamma(0.975, 115^2/625, 115/625)
    [Fact]
    public void Gamma_ManyDegreesOfFreedom_MatchesExactQuantiles()
    {
        var estimate = Intervals.Gamma(100, 400, 1e6, seen: 20, new Patchiness(15));
        Assert.Equal(64.7147, estimate.Lower, 0.02);
        Assert.Equal(168.9277, estimate.Upper, 0.02);
    }

    // R: qgamma(0.975, 1, 0.1), the Poisson limit for no events.
    [Fact]
    public void Gamma_NothingSeen_StillAllowsForPatches() =>
        Assert.Equal(36.89, Intervals.Gamma(0, 0, 20, 0, new Patchiness(10)).Upper, 0.25);

    [Fact]
    public void Gamma_LargeVariance_StopsAtWhatWasSeen() =>
        Assert.Equal(20, Intervals.Gamma(100, 1e4, 20, seen: 20, new Patchiness(80)).Lower);

    [Fact]
    public void Logarithmic_TenPercentError_IsSymmetricInRatio()
    {
        var estimate = Intervals.Logarithmic(100, 100, 30);
        Assert.Equal(100 * Math.Exp(2.045230 * Math.Sqrt(Math.Log(1.01))), estimate.Upper, 1e-3);
        Assert.Equal(100 / Math.Exp(2.045230 * Math.Sqrt(Math.Log(1.01))), estimate.Lower, 1e-3);
    }

    [Fact]
    public void Gamma_RareAgentOnTwoNeighbouringLines_ReachesDownToThem()
    {
        // The agent's only two patches, of 6 ha, were both drawn, at weights of 5. Their difference is zero.
        double[] observed = [0, 0, 0, 0, 6, 6, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        var inputs = new DesignInputs([.. Enumerable.Repeat(1.0, 100)], 1) { AllDamage = new(new double[100], DamageHistory.None) };
        int[] sample = [.. Enumerable.Range(0, 20).Select(line => 5 * line)];
        var estimate = new Statistics.Sampling.Designs.RecommendedDesign(inputs, 20).Estimate(sample, observed);

        Assert.Equal(60, estimate.Total, 1e-9);
        Assert.Equal(12, estimate.Lower, 1e-9);
        Assert.Equal(0.9 * 2 * 30 * 24, Patchiness.Of(sample, observed, [.. Enumerable.Repeat(5.0, 20)], inputs).LeastVariance, 1e-9);
    }
}
