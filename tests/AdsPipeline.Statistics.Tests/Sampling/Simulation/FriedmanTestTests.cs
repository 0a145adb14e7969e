using AdsPipeline.Statistics.Sampling.Simulation;

namespace AdsPipeline.Statistics.Tests.Sampling.Simulation;

public class FriedmanTestTests
{
    // R: friedman.test
    [Fact]
    public void Of_BlocksWithTies_MatchesR()
    {
        var test = FriedmanTest.Of([[4, 2, 3, 9], [5, 1, 5, 8], [3, 2, 6, 7], [2, 2, 2, 4], [9, 4, 7, 6]]).Value;
        Assert.Equal(9.8, test.ChiSquared, 1e-9);
        Assert.Equal(0.0203449985152, test.P, 1e-9);
    }

    [Fact]
    public void Of_AllTied_IsUndefined() => Assert.Null(FriedmanTest.Of([[0, 0, 0], [0, 0, 0]]));
}
