using AdsPipeline.Model.Plans;
using AdsPipeline.Report.Answers;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Planning;

/// <summary>The sentences of plan, estimate, simulate and the report, each on data where it is true and where it would be false.</summary>
public sealed class PrintedClaimTests : IDisposable
{
    private readonly PlainTable table = new();

    [Theory]
    [InlineData("9", true)]
    [InlineData("10", false)]
    public void FewLines_AreWarnedOfEverywhere(string size, bool warns)
    {
        const string Warning = "cannot be relied on";
        var planned = table.Plan("--size", size, "--year", "2023").Succeeded();
        var estimated = table.Estimate(2023, "--table", table.Path).Succeeded();
        var simulated = Adspipe.Run("simulate", table.Path, "--sizes", size, "--designs", "srs", "--replicates", "10").Succeeded();
        var plan = PlanFolder.Load(table.Out["plans/2023"]);
        var answer = FlightAnswer.Of(plan.Summary, plan.Errors[0]);

        Assert.All(
            [planned.Error, estimated.Error, simulated.Error, answer.Caution ?? ""],
            text => Assert.Equal(warns, text.Contains(Warning)));
        Assert.All(
            [planned.Output, estimated.Output, simulated.Error, answer.SmallPrint],
            text => Assert.Contains("cover sampling alone", text));
    }

    [Fact]
    public void FullSurvey_PromisesNeitherAnErrorNorASaving()
    {
        File.WriteAllLines(table.Path, ["year,transect_id,value", "2020,1,5", "2020,2,9", "2020,3,0"]);
        var printed = table.Plan().Succeeded();
        Assert.Contains("A full survey has no sampling error.", printed.Output);
        Assert.DoesNotContain("margin", printed.Output);
        Assert.DoesNotContain("loss plus cost", printed.Output);
        Assert.Equal("", printed.Error);

        var plan = PlanFolder.Load(table.Out["plans/2021"]);
        Assert.Equal(["That is a full survey, which has no sampling error."], FlightAnswer.Of(plan.Summary, plan.Errors[0]).Sentences);
    }

    [Fact]
    public void HugeError_IsNotGivenAsAMarginThatReachesBelowZero()
    {
        File.WriteAllLines(
            table.Path, ["year,transect_id,value", .. Enumerable.Range(1, 60).Select(id => $"2020,{id},{(id == 7 ? 9 : 0)}")]);
        var printed = table.Plan("--size", "10").Succeeded().Output;
        Assert.Contains("a 95% margin as large as the total itself, or larger.", printed);
        Assert.DoesNotContain("would stand for", printed);
    }

    [Fact]
    public void Assurance_BuysMoreLinesAndIsStatedWithItsMargin()
    {
        var typical = table.Planned("--target-error", "10%", "--agents", "beetle");
        var printed = table.Plan("--target-error", "10%", "--agents", "beetle", "--assurance", "90%").Succeeded().Output;
        var assured = PlanFolder.Load(table.Out["plans/2024"]);

        Assert.EndsWith("10% or less in a typical year", typical.Summary.Basis);
        Assert.True(assured.Lines.Count > typical.Lines.Count);
        Assert.InRange(assured.Summary.AssuredError.Value, assured.Errors[0].RelativeError.Value * 1.2, 0.1);
        Assert.Contains("10% or less in 90% of years", printed);
        Assert.Contains($"a 95% margin of about ±{200 * assured.Summary.AssuredError:0}%", printed);
        table.Plan("--assurance", "90").Refused("0.1 or 10%");
        table.Plan("--assurance", "100%").Refused("--assurance");
    }

    [Fact]
    public void NoDamage_IsSaidRatherThanShownAsAnEmptyTable()
    {
        File.WriteAllLines(table.Path, ["year,transect_id,value", .. Enumerable.Range(1, 20).Select(id => $"2020,{id},0")]);
        Assert.Contains("No past survey has the hectares damaged", table.Plan().Succeeded().Output);
        Assert.Contains("cannot be compared", Adspipe.Run("simulate", table.Path, "--replicates", "10").Succeeded().Error);
        Adspipe.Run("simulate", table.Path, "--designs", "assisted").Refused("Add a column auxiliary");
    }

    [Fact]
    public void Keep_TooFewLinesToKeepAny_IsNotPassedOver()
    {
        table.Planned("--size", "2", "--year", "2023");
        Assert.Contains(
            "No lines were kept",
            table.Plan("--size", "3", "--keep", table.Out["plans/2023"], "--keep-share", "1").Succeeded().Error);
    }

    [Fact]
    public void Estimate_RareAgentWhoseLargestPatchWasMissed_StillCoversIt()
    {
        // The agent has long kept to one transect, which is therefore flown for certain. Now it has 150 ha on another.
        static IEnumerable<string> Rows(int year, int newPatch) => Enumerable.Range(1, 60).Select(id =>
            id == 30 ? $"{year},{id},260,200" : $"{year},{id},160,{(id == newPatch ? 150 : 0)}");
        var small = Enumerable.Range(1, 60).Select(id => $"2019,{id},160,{(id == 30 ? 2 : 0)}");
        File.WriteAllLines(table.Path, ["year,transect_id,all,rare", .. small, .. Rows(2020, 0)]);
        var ids = table.Planned("--size", "25", "--agents", "rare").TransectIds();
        File.WriteAllLines(table["flown.csv"], ["year,transect_id,all,rare", .. Rows(2021, Enumerable.Range(1, 60).Except(ids).First())]);
        SurveyTotal Rare() => table.Out.Rows<SurveyTotal>("WHERE agent = 'rare'").Single();

        table.Estimate(2021, "--table", table["flown.csv"]).Succeeded();
        Assert.InRange(350, Rare().Lower, Rare().Upper.Value);

        // A plan of format 1 keeps its narrow interval, and says so.
        var stored = table.Out["plans/2021/plan.json"];
        File.WriteAllText(stored, File.ReadAllText(stored).Replace("\"format\":2", "\"format\":1"));
        Assert.Contains("may be far too narrow: rare", table.Estimate(2021, "--table", table["flown.csv"]).Succeeded().Error);
        Assert.InRange(Rare().Upper.Value, 200, 250);
    }

    public void Dispose() => table.Dispose();
}
