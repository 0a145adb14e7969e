using AdsPipeline.Engine;
using AdsPipeline.Model.Plans;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Planning;

public sealed class PlannerTests : IDisposable
{
    private readonly PlainTable table = new();

    [Fact]
    public void Plan_SameRequest_DrawsTheSameLinesAndLosesNoEarlierPlan()
    {
        var first = table.Planned("--size", "12");
        Assert.Equal((2024, 12, 780, 6, 6000, 0.8), (
            first.Summary.Year, first.Lines.Count, first.Summary.SurveyKm, first.Summary.Hours, first.Summary.Cost,
            first.Summary.SavingShare));
        Assert.Equal(first.TransectIds(), table.Planned("--size", "12").TransectIds());
        Assert.False(Directory.Exists(table.Out["plans/2024/replaced-1"]));

        Assert.NotEqual(first.TransectIds(), table.Planned("--size", "12", "--seed", "2").TransectIds());
        Assert.Equal(first.TransectIds(), PlanFolder.Load(table.Out["plans/2024/replaced-1"]).TransectIds());
    }

    [Fact]
    public void Plan_PastYear_DoesNotSeeThatYear()
    {
        var withLaterYears = table.Planned("--size", "12", "--year", "2022");
        File.WriteAllLines(table.Path, File.ReadAllLines(table.Path).Take(121));
        Assert.Equal(Json.Write(withLaterYears), Json.Write(table.Planned("--size", "12")));
    }

    [Theory]
    [InlineData(14, "--budget", "7499")]
    [InlineData(15, "--budget", "7500")]
    [InlineData(7, "--budget", "7500", "--transect-cost", "1000")]
    [InlineData(60, "--budget", "1e9")]
    public void Plan_Budget_BuysTheMostLinesWithinIt(int size, params string[] options) =>
        Assert.Equal(size, table.Planned(options).Lines.Count);

    [Fact]
    public void Plan_TargetError_IsMetWithMoreLinesForLessError()
    {
        var (loose, tight) =
            (table.Planned("--target-error", "15%", "--agents", "beetle"), table.Planned("--target-error", "0.05", "--agents", "beetle"));
        Assert.InRange(loose.Errors[0].RelativeError.Value, 0.075, 0.15);
        Assert.InRange(tight.Errors[0].RelativeError.Value, 0.025, 0.05);
        Assert.True(tight.Lines.Count > loose.Lines.Count);
        Assert.Equal(new PlanError(2024, "rust", PlannedFor: false, 0, null, null), tight.Errors[1]);
    }

    [Fact]
    public void Plan_SizeThatSuitedThePastByLuck_IsNotPromisedNoError()
    {
        // Every fourth line of 60 always meets exactly one of four equally damaged neighbours.
        var rows = Enumerable.Range(1, 60).Select(id => $"2020,{id},{(id is > 20 and <= 24 ? 10 : 0)}");
        File.WriteAllLines(table.Path, ["year,transect_id,value", .. rows]);
        Assert.InRange(table.Planned("--size", "15", "--design", "systematic").Errors[0].RelativeError.Value, 0.2, 0.5);
    }

    [Theory]
    [InlineData("allow 2 to 60 lines", "--size", "61")]
    [InlineData("allow 10 to 60 lines", "--size", "9", "--design", "stratified")]
    [InlineData("of 2 lines, costs up to 1,000", "--budget", "999")]
    [InlineData("With 59 of the 60 lines, expect", "--target-error", "0.01%", "--agents", "beetle")]
    [InlineData("A budget of 3,000 buys 6 lines", "--target-error", "5%", "--budget", "3000", "--agents", "beetle")]
    [InlineData("No recent census has damage by rust", "--target-error", "5%")]
    [InlineData("0.1 or 10%", "--target-error", "10")]
    [InlineData("not both", "--size", "10", "--budget", "5000")]
    [InlineData("Did you mean 'beetle'?", "--agents", "betle")]
    [InlineData("there is no plan here", "--keep", "nowhere")]
    public void Plan_ImpossibleRequest_SaysWhatIsAttainable(string advice, params string[] options)
    {
        table.Plan(options).Refused(advice);
        Assert.False(Directory.Exists(table.Out["plans"]));
    }

    [Theory]
    [InlineData("16", "50%", 8)]
    [InlineData("12", "1", 12)]
    [InlineData("13", "1", 11)]
    [InlineData("30", "0.9", 12)]
    [InlineData("4", "0.1", 2)]
    public void Plan_Keep_TakesThatShareFromTheEarlierLines(string size, string share, int kept)
    {
        var earlier = table.Planned("--size", "12", "--year", "2023").TransectIds();
        var plan = table.Planned("--size", size, "--keep", table.Out["plans/2023"], "--keep-share", share);
        Assert.Equal(size, $"{plan.TransectIds().Distinct().Count()}");
        Assert.Equal(kept, plan.Route.Count(line => line.Kept));
        Assert.Empty(plan.Route.Where(line => line.Kept).Select(line => line.TransectId).Except(earlier));
    }

    [Fact]
    public void Simulate_PlainTable_WritesEveryTable()
    {
        var printed = Adspipe.Run(
            "simulate", table.Path, "--sizes", "10,20,30,70", "--replicates", "200", "--to", table["tables"], "--format",
            "csv").Succeeded();
        Assert.Equal(1 + (4 * 2 * 9 * 3), printed.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
        Assert.Contains("a sample of 70 is larger than the frame of 60", printed.Error);
        Assert.Equal(9, Directory.GetFiles(table["tables"]).Count(file => File.ReadLines(file).Count() > 1));
        Adspipe.Run("simulate", table.Path, "--sizes", "70").Refused("nothing can be simulated");
        Adspipe.Run("simulate", table.Path, "--replicates", "2", "--to", table.Path).Refused("cannot be written here");
    }

    public void Dispose() => table.Dispose();
}
