using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Tests.Sampling.Designs;

/// <summary>Values computed with R's survey 4.1 and sampling 2.9, by the calls named, and by hand where R has no such estimator.</summary>
public class ReferenceValueTests
{
    private static readonly int[] Sample = [1, 2, 5, 7, 9, 10];
    private static readonly DesignInputs NoHistory = new(Populations.Forest, Strata: 2);

    [Theory]
    [InlineData("srs", 267, 7938.9)] // svytotal(~y, svydesign(~1, fpc = ~N))
    [InlineData("nonaligned", 267, 7938.9)] // the same, since the zones are equal
    [InlineData("stratified", 267, 9713.5)] // svytotal(~y, svydesign(~1, strata = ~h, fpc = ~Nh))
    [InlineData("pps", 179.874603175, 3446.6234704 / 2)] // svytotal with weights 1/(n p), times (N - n)/N
    [InlineData("pips", 167.666666667, 115.797463627)] // HTestimator(y, pik), varest(y, pik = pik)
    public void Estimate_OneSample_MatchesR(string design, double total, double variance)
    {
        var estimate = Estimate(design);
        Assert.Equal(total, estimate.Total, 1e-7);
        Assert.Equal(variance, estimate.Variance, 1e-6);
    }

    // confint(svytotal(...), df = 5)
    [Fact]
    public void Estimate_StudentInterval_MatchesR()
    {
        Assert.Equal(37.9598601748, Estimate("srs").Lower, 1e-5);
        Assert.Equal(496.040139825, Estimate("srs").Upper, 1e-5);
    }

    // svytotal(~y, calibrate(design, ~forest, c(12, sum(forest))))
    [Fact]
    public void Estimate_RegressionOnForest_MatchesR() => Assert.Equal(216.659406187, Estimate("regression").Total, 1e-7);

    // The Horvitz-Thompson variance from the joint probabilities of UPsystematicpi2(pik).
    [Fact]
    public void ExactVariance_Systematic_MatchesR()
    {
        Assert.Equal(6310.4675, SamplingDesigns.Create("systematic", NoHistory, 5).ExactVariance(Populations.Damage).Value, 1e-6);
        Assert.Equal(187.896267361, new ForestSystematic().ExactVariance(Populations.Damage).Value, 1e-5);
    }

    // The steps are 8.5, 29, -39, 7 and 57: N²(1 - n/N)/n × 5732.25/(2(n - 1)).
    [Theory]
    [InlineData("systematic")]
    [InlineData("local_pivotal")]
    public void Estimate_SuccessiveDifferences_MatchesHandCalculation(string design) =>
        Assert.Equal(6878.7, Estimate(design).Variance, 1e-8);

    [Fact]
    public void Design_NeymanAllocation_FavoursTheStratumThatVaried()
    {
        // Last year's standard deviations were 11.6 and 32.4; Cochran's 2.1 and 5.9 of 8.
        var probabilities = NeymanAllocation.Design(Populations.Small, 8).Probabilities;
        Assert.Equal((2.0 / 6, 1), (probabilities[0], probabilities[11]));
    }

    private static Estimate Estimate(string design) =>
        SamplingDesigns.Create(design, NoHistory, 6).EstimateFrom(Sample, Populations.Damage);

    private sealed class ForestSystematic() : SystematicDesign(Inclusion.Proportional(Populations.Forest, 6), 6)
    {
        public override Estimate Estimate(ReadOnlySpan<int> sample, ReadOnlySpan<double> observed) => throw new NotSupportedException();
    }
}
