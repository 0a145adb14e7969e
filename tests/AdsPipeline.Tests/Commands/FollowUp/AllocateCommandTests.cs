using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands.FollowUp;

public sealed class AllocateCommandTests : IDisposable
{
    private const string Header = "stratum,frame_plots,photo_plot,photo_count,ground_probability,ground_count\n";

    private static readonly string[] Montana = ["--relative-variances", "0.2963,0.2713,0.7638"];
    private static readonly string SamplePilot = Path.Combine(SharedFolder.Repository, "data/sample/pilot.csv");

    private readonly TempFolder folder = new();

    [Fact]
    public void Allocate_GivenComponents_PrintsTheKnownOptima()
    {
        var result =
            Adspipe.Run(["allocate", .. Montana, "--photo-cost", "0.39", "--ground-cost", "10.6", "--target-se", "10", "--format", "csv"]);

        var lines = result.Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("ground_plots_per_photo,photo_plots,subsampled_plots,cost,percent_se", lines[0]);
        Assert.Equal(
            ["1,323,114,1334.37", "2,371,71,1649.89", "3,383,57,1961.97"], lines.Skip(1).Select(line => line[..line.LastIndexOf(',')]));
    }

    [Fact]
    public void Allocate_BudgetOfAnOptimumAtTheDefaultCosts_BuysThatOptimum()
    {
        var row = Assert.Single(PrintedRows.Of(["allocate", .. Montana, "--budget", "1649.89", "--ground-plots", "2"]));

        Assert.Equal((371, 71), (row.Number("photo_plots"), row.Number("subsampled_plots")));
    }

    [Fact]
    public void Allocate_Pilot_MeetsEachTargetAndStratifiesMoreCheaplyThanStratumByStratum()
    {
        var rows = PrintedRows.Of("allocate", SamplePilot, "--target-se", "15", "--ground-plots", "2");

        var whole = rows.Where(row => row.Text("stratum") == "all").ToDictionary(row => row.Text("design"));
        var strata = rows.FindAll(row => row.Text("design") == "stratified" && row.Text("stratum") != "all");
        Assert.Equal(["separate", "stratified", "pooled"], whole.Keys);
        Assert.All(whole.Values, row => Assert.InRange(row.Number("percent_se"), 5, 15));
        Assert.True(whole["stratified"].Number("cost") < whole["separate"].Number("cost"));
        (double Photo, double Ground)[] published = [(0.39, 10.6), (0.48, 12.4), (1.04, 13.1)];
        Assert.Equal(
            strata.Zip(published, (row, costs) =>
                (row.Number("photo_plots") * costs.Photo) + (2 * row.Number("subsampled_plots") * costs.Ground)).Sum(),
            whole["stratified"].Number("cost"),
            6);
    }

    [Fact]
    public void Allocate_UnattainableGoals_AreExplained()
    {
        Adspipe.Run(["allocate", .. Montana, "--frame-plots", "50", "--target-se", "5"])
            .Refused("5% is unattainable", "all 50 photo plots", "14.39%");
        Adspipe.Run(["allocate", .. Montana, "--budget", "20"]).Refused("too small", "21.98");
        Assert.Contains(
            "unattainable", Adspipe.Run(["allocate", .. Montana, "--frame-plots", "50", "--target-se", "12"]).Succeeded().Error);
    }

    [Fact]
    public void Allocate_SingleGroundPlots_ExplainsAndPlansOnlyForOne()
    {
        var pilot = folder.Write("pilot.csv", Header + "light,900,a,10,0.5,7\nlight,,b,30,0.2,5\nlight,,c,20,0.1,3\n");

        var result = Adspipe.Run("allocate", pilot, "--target-se", "10", "--format", "csv").Succeeded();

        Assert.Contains("third variance component cannot be estimated", result.Error);
        Assert.StartsWith("pooled,all,1,", Assert.Single(result.Output.Trim().Split('\n').Skip(1)));
    }

    [Theory]
    [InlineData("--relative-variances", "1,2", "three numbers")]
    [InlineData("--relative-variances", "1,x,-2", "at least 0")]
    [InlineData("--target-se", "10", "Give a pilot")]
    public void Allocate_BadOption_IsRefused(string option, string value, string phrase) =>
        Adspipe.Run("allocate", option, value).Refused(phrase);

    [Theory]
    [InlineData(Header + "l,20,a,10,0.5,4\nl,20,a,10,0.25,3\nl,20,b,30,0.5,20\nl,20,b,30,0.1,6\nl,20,c,40,,\nl,20,d,20,,\n")]
    [InlineData("Frame plots;Sampled plots;Photo plot;Photo count;Photo probability;Ground photo count;Ground count\n"
        + "20;4;a;10;0,1;5;4\n;;a;10;0,1;2,5;3\n;;b;30;0,3;15;20\n;;b;30;0,3;3;6\n")]
    public void Estimate_PilotWorkedByHand_Agrees(string pilot)
    {
        // The plots are estimated at 10 and 50 trees, and so the four photos at 100 and 166.67, with ground variances of 800 and 2222.2.
        var row = PrintedRows.Of("allocate", "estimate", folder.Write("pilot.csv", pilot))[0];

        Assert.Equal(5 * 400 / 3.0, row.Number("total"), 9);
        Assert.Equal(0.085, row.Number("ground_relative_variance"), 9);
        Assert.Equal(0.125 - (0.085 / 2), row.Number("subsample_relative_variance"), 9);
    }

    [Theory]
    [InlineData("l,20,a,10,0.5,4\nl,20,b,ten,0.5,4\n", "row 3, column 'photo_count'")]
    [InlineData("l,20,a,10,0.5,4\nl,20,a,12,0.5,4\n", "row 3, column 'photo_count'")]
    [InlineData("l,20,a,10,50,4\n", "row 2, column 'ground_probability'")]
    [InlineData("l,20,a,10,0,4\n", "row 2, column 'ground_probability'")]
    [InlineData("l,20,a,10,0.5,-4\n", "row 2, column 'ground_count'")]
    [InlineData("l,20,a,10,0.5,\n", "row 2, column 'ground_count'")]
    [InlineData("l,1,a,10,0.5,4\nl,1,b,10,,\n", "row 2, column 'frame_plots'")]
    [InlineData("l,20,a,10,0.5,4\nl,20,b,0,0.5,4\n", "row 3, column 'photo_probability'")]
    [InlineData("l,20,a,10,0.5,4\nh,20,b,9,,\n", "row 3, column 'ground_count'")]
    [InlineData("", "no rows")]
    public void Estimate_BadPilot_NamesTheRowAndColumn(string rows, string place) =>
        Adspipe.Run("allocate", "estimate", folder.Write("pilot.csv", Header + rows)).Refused("pilot.csv", place);

    [Theory]
    [InlineData("light,20,a,10,0.5,4\nlight,20,b,9,0.5,4\nlihgt,20,c,9,0.5,4\n", "it is counted twice")]
    [InlineData("l,20,a,10,0.5,4\nl,20,b,9,0.5,4\nl,20,c,0,,\n", "1 of 3 photo plots had no chance")]
    [InlineData("l,20,a,10,0.5,4\nl,20,b,9,,\n", "a total but no variance")]
    [InlineData("l,20,a,10,0.5,0\nl,20,a,10,0.5,10\nl,20,b,12,0.5,0\nl,20,b,12,0.5,12\n", "spread of the photo counts")]
    public void Estimate_DoubtfulPilot_Warns(string rows, string phrase) =>
        Assert.Contains(phrase, Adspipe.Run("allocate", "estimate", folder.Write("pilot.csv", Header + rows)).Succeeded().Error);

    [Fact]
    public void Simulate_MontanaOptimum_IsUnbiasedAndAchievesTenPercent()
    {
        var row = Assert.Single(
            PrintedRows.Of(["allocate", "simulate", .. Montana, "--target-se", "10", "--ground-plots", "2", "--replicates", "4000"]));

        Assert.InRange(row.Number("bias_z"), -3.5, 3.5);
        Assert.InRange(row.Number("achieved_se"), 9.6, 10.4);
    }

    public void Dispose() => folder.Dispose();
}
