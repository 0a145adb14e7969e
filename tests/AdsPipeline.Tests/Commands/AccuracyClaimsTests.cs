using AdsPipeline.Tests.Commands.FollowUp;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands;

/// <summary>Each sentence of `accuracy`, on pairs where it should hold and where it should not.</summary>
public sealed class AccuracyClaimsTests : IDisposable
{
    private const string Header = "aerial_trees,field_trees\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("5,1\n7,1\n", "Bias: +5.00", "too high at 100.0% of sites, too low at 0.0%")]
    [InlineData("1,5\n1,7\n", "Bias: -5.00", "too high at 0.0% of sites, too low at 100.0%")]
    [InlineData("1,5\n5,1\n", "Bias: 0.00", "mean absolute error 4.00")]
    public void Direction_FollowsTheErrors(string pairs, string bias, string claim)
    {
        var output = Report(pairs);
        Assert.Contains(bias, output);
        Assert.Contains(claim, output);
    }

    [Fact]
    public void Interval_EqualErrors_IsNotGivenAsExact()
    {
        Assert.DoesNotContain("interval", Report("3,1\n4,2\n"));
        Assert.Contains("95% interval -4.85 to 7.85", Report("3,1\n3,2\n"));
    }

    [Fact]
    public void Shares_OneMistakeInThousands_AreNeitherNoneNorAll()
    {
        var output = Report("99,1\n" + string.Concat(Enumerable.Repeat("1,1\n", 3000)));
        Assert.Contains("too high at <0.1% of sites, too low at 0.0%", output);
        Assert.Matches(@"\n *10 +>99\.9", output);
    }

    [Fact]
    public void Summary_EverySmallCountWrong_IsNotCalledAccurate()
    {
        using var project = new TestProject(TestProject.Basics + "accuracy: { path: pairs.csv }\n");
        project.Survey(2020, new Damage(TestProject.Box(0, 0, 100, 100)));
        File.WriteAllText(project["pairs.csv"], Header + "3,0\n2,0\n");
        Assert.Contains("0.0% of 2 aerial counts equal the field count", project.Run("--stages", "accuracy").Succeeded().Output);
    }

    private string Report(string pairs) => Adspipe.Run("accuracy", folder.Write("pairs.csv", Header + pairs)).Succeeded().Output;
}
