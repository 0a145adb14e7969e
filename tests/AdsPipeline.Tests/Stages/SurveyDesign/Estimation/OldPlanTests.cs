using AdsPipeline.Model.Plans;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Estimation;

/// <summary>
/// Release 0.2.0 wrote format-1-plan.json, for 2022, from a synthetic table in which 2021 lacks 6 of the 24 transects.
/// The expected values are what it estimated.
/// </summary>
public sealed class OldPlanTests : IDisposable
{
    private static readonly string Stored = Path.Combine(
        SharedFolder.Repository, "tests", "AdsPipeline.Tests", "Stages", "SurveyDesign", "Estimation", "format-1-plan.json");

    private readonly TempFolder folder = new();

    [Fact]
    public void Estimate_PlanOfFormat1_GivesWhatItsReleaseGave()
    {
        string[] lines = ["3,9,0", "5,66,0", "7,62,0", "10,6,0", "13,78,8", "15,16,8", "18,64,0", "20,25,0", "22,13,8", "24,77,8"];
        File.WriteAllLines(folder["flown.csv"], ["transect_id,all,rare", .. lines]);
        string[] estimate = ["estimate", Stored, "--table", folder["flown.csv"], "--output", folder["out"]];
        Adspipe.Run(estimate).Succeeded();

        var results = new Results(folder["out"]);
        double[][] expected =
        [
            [981.329750, 207.077348, 541.420700, 1658.612943, 135.329750, -304.579300, 812.612943],
            [77.255275, 19.745737, 36.692302, 149.308658, 37.255275, -3.307698, 109.308658],
        ];
        var found = results.Rows<SurveyEstimate>("WHERE earlier_year = 2020 ORDER BY agent").SelectMany(row => new[]
        {
            row.TotalHa, row.StandardErrorHa, row.LowerHa, row.UpperHa, row.ChangeHa, row.ChangeLowerHa, row.ChangeUpperHa,
        });
        Assert.Equal(expected.SelectMany(row => row), found.Select(value => Math.Round(value.Value, 6)));

        Assert.Contains("on 18 of the 24 transects", Adspipe.Run([.. estimate, "--since", "2021"]).Succeeded().Output);
    }

    public void Dispose() => folder.Dispose();
}
