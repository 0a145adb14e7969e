using System.Text.RegularExpressions;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands.FollowUp;

/// <summary>Each remedy and each claim of too large or too small, where it should hold and where it should not.</summary>
public sealed class AllocateClaimsTests : IDisposable
{
    private const string Header = "frame_plots,photo_plot,photo_count,ground_probability,ground_count\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.3,0.01,0.8", true)]
    [InlineData("0.3,0.8,0.01", false)]
    [InlineData("0.3,0.8,0", false)]
    public void Unattainable_MoreGroundPlots_AreAdvisedOnlyIfTheyMeetTheTarget(string variances, bool helps)
    {
        string[] plan = ["allocate", "--relative-variances", variances, "--frame-plots", "50", "--target-error", "5%", "--ground-plots"];
        Assert.Equal(helps, Adspipe.Run([.. plan, "1"]).Refused("unattainable").Error.Contains("take more ground plots"));
        Assert.Equal(helps, Adspipe.Run([.. plan, "100"]).Code == 0);
    }

    [Fact]
    public void BudgetTooSmall_TheCostThatItNames_BuysThatSurvey()
    {
        string[] plan = ["allocate", "--relative-variances", "0.3,0.3,0.8", "--photo-cost", "0.3311", "--ground-plots", "3", "--budget"];
        var refusal = Adspipe.Run([.. plan, "30"]).Refused("too small for 3 on the ground").Error;
        Adspipe.Run([.. plan, Regex.Match(refusal, @"costs (\d+\.\d+)").Groups[1].Value]).Succeeded();
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(100, true)]
    public void OneGroundPlot_ErrorIsCalledTooLarge_OnlyIfSomePlotsWereNotPhotographed(int frame, bool isTooLarge)
    {
        var log = Estimate($"{frame},a,10,0.5,4\n{frame},b,30,0.5,20\n{frame},c,60,0.5,28\n").Error;
        Assert.Contains("single ground plot", log);
        Assert.Equal(isTooLarge, log.Contains("too large"));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(100, true)]
    public void NegativeFirstComponent_ErrorIsCalledTooSmall_OnlyIfSomePlotsWereNotPhotographed(int frame, bool mayBeTooSmall)
    {
        var log = Estimate($"{frame},a,10,0.5,0\n{frame},a,10,0.5,10\n{frame},b,10,0.5,1\n{frame},b,10,0.5,9\n{frame},c,10,,\n").Error;
        Assert.Contains("first variance component was estimated below zero", log);
        Assert.Equal(mayBeTooSmall, log.Contains("may be too small"));
    }

    [Fact]
    public void EmptyStratum_PlotsAllAlike_GivesTheirRangeRatherThanPromiseOtherBreaks()
    {
        var points = folder.Write("p.csv", "x,y,trees\n1000,1000,40\n9000,9000,40\n");
        var log = Adspipe.Run("allocate", "photos", points, "--photo-plots", "2").Succeeded().Error;
        Assert.Contains("Stratum 'heavy' has 0 photo plots, fewer than the 2 asked for. The mapped plots hold 1 to 1 trees an acre.", log);
        Assert.DoesNotContain("'light'", log);
    }

    [Theory]
    [InlineData("0", "0", true)]
    [InlineData("0", "1", false)]
    [InlineData("2", "0", false)]
    public void Subsample_PlotsAreSaidToBeMissed_OnlyIfTheyCannotBeDrawn(string count, string added, bool isMissed)
    {
        var photos = folder.Write("p.csv", $"photo_plot,photo_count\na,5\nb,{count}\n");
        var run = Adspipe.Run("allocate", "subsample", photos, "--subsampled-plots", "200", "--add-to-counts", added).Succeeded();
        Assert.Equal(isMissed, run.Error.Contains("will be missed"));
        Assert.Equal(isMissed, run.Output.Split("\nb,").Length == 2);
    }

    private CliResult Estimate(string rows) => Adspipe.Run("allocate", "estimate", folder.Write("pilot.csv", Header + rows)).Succeeded();
}
