using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Statistics.Tests.HotSpots;

public class AdjustmentTests
{
    private static readonly HotSpotOptions Rate = new() { Control = ErrorControl.FalseDiscoveryRate };

    [Fact]
    public void PValue_FalseDiscoveryRate_FollowsTheStepUpRule()
    {
        // Ten cells: p = 0.1 four times, 0.2, 0.4, 0.5 twice, and 1 twice.
        var adjustment = new Adjustment(Rate with { Randomizations = 9 }, [4, 1, 0, 1, 2, 0, 0, 0, 0, 2], [], upper: true);

        Assert.Equal([0.25, 0.4, 0.625, 0.625, 1], Array.ConvertAll([0, 1, 3, 4, 9], count => adjustment.PValue(count, 1, 0)));
    }

    [Fact]
    public void Note_TooFewForTheRate_SaysHowManyAreNeeded() =>
        Assert.Contains("at least 1999", new Adjustment(Rate, [50, .. new int[98], 950], [], upper: true).Note);

    [Theory]
    [InlineData(ErrorControl.None, 98, true)]
    [InlineData(ErrorControl.None, 99, false)]
    [InlineData(ErrorControl.FamilyWise, 19, true)]
    [InlineData(ErrorControl.FamilyWise, 99, false)]
    [InlineData(ErrorControl.FalseDiscoveryRate, 99, true)]
    public void Note_SmallestPValueAgainstAlpha_WarnsOnlyWhenNothingCouldBeFound(ErrorControl control, int randomizations, bool warns)
    {
        var options = new HotSpotOptions { Control = control, Randomizations = randomizations };

        Assert.Equal(warns, new Adjustment(options, [.. new int[randomizations], 10], [], upper: true).Note is not null);
    }
}
