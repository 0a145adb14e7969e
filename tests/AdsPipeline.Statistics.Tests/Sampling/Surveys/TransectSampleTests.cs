using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Statistics.Tests.Sampling.Surveys;

public class TransectSampleTests
{
    private static readonly SampleFrame Sixty = new([.. Enumerable.Repeat(1.0, 60)]);

    [Fact]
    public void Estimate_SimpleRandomSample_GivesTheTextbookValues()
    {
        // 60 × 11.5, with a variance of 60 × 56/4 × 5/3.
        var estimate = TransectSample.Draw(Sixty, 4, seed: 1, "srs").Estimate([10, 11, 12, 13]);
        Assert.Equal((46, 690), (estimate.Observed, estimate.Total));
        Assert.Equal(Math.Sqrt(1400), estimate.StandardError.Value, 1e-9);
        Assert.Equal(690 + (3.182446 * Math.Sqrt(1400)), estimate.Upper.Value, 1e-3);
    }

    [Fact]
    public void Draw_ManySeeds_MeetsItsProbabilitiesAndIsUnbiased()
    {
        var frame = new SampleFrame(Populations.Forest) { EarlierYears = [Populations.LastYear] };
        var samples = Enumerable.Range(0, 3000).Select(seed => TransectSample.Draw(frame, 4, seed)).ToList();
        Assert.Equal(samples[7].Transects, TransectSample.Draw(frame, 4, 7).Transects);
        Assert.All(samples[0].Transects.Zip(samples[0].InclusionProbabilities), line =>
            Assert.Equal(line.Second, samples.Average(sample => sample.Transects.Contains(line.First) ? 1.0 : 0), 0.03));

        var mean = samples.Average(sample => sample.Estimate([.. sample.Transects.Select(rank => Populations.Damage[rank])]).Total);
        Assert.Equal(1, mean / Populations.Damage.Sum(), 0.03);
    }

    [Fact]
    public void Estimate_MissedTransect_IsFilledFromItsNeighbours() =>
        Assert.Equal(20 * (10 + 20 + 30), TransectSample.Draw(Sixty, 3, 1).Estimate([10, double.NaN, 30]).Total, 1e-9);

    [Fact]
    public void Estimate_NothingSeen_HasAnUpperLimitOnlyFromOtherAgents()
    {
        var sample = TransectSample.Draw(Sixty, 3, 1);
        Assert.Equal((null, null), (sample.Estimate([0, 0, 0]).StandardError, sample.Estimate([0, 0, 0]).Upper));

        // One more patch of 10 ha stands for 19 unflown transects, and Poisson's upper limit for no events is 3.69.
        Assert.Equal(3.69 * 190, sample.Estimate([0, 0, 0], allAgents: [10, 10, 0]).Upper.Value, 10.0);
    }

    [Fact]
    public void DrawAndEstimate_BadArguments_AreRefused()
    {
        Assert.Throws<ArgumentException>("frame", () => TransectSample.Draw(new SampleFrame([1, 0, 1]), 2, 1));
        Assert.Throws<ArgumentException>("frame", () => TransectSample.Draw(new SampleFrame([1, 1]) { Auxiliary = [1] }, 2, 1));
        Assert.Throws<ArgumentException>("design", () => TransectSample.Draw(Sixty, 5, 1, "pps"));
        Assert.ThrowsAny<ArgumentException>(() => TransectSample.Draw(Sixty, 61, 1));
        Assert.Throws<ArgumentException>("observed", () => TransectSample.Draw(Sixty, 3, 1).Estimate([1, 2]));
        Assert.Throws<ArgumentException>("observed", () => TransectSample.Draw(Sixty, 2, 1).Estimate([1, double.NaN]));
    }
}
