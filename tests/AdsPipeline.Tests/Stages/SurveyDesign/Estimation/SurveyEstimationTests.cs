using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Estimation;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Tests.Stages.SurveyDesign.Planning;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Estimation;

public sealed class SurveyEstimationTests : IDisposable
{
    private readonly PlainTable table = new();

    [Fact]
    public void Estimate_SimpleRandomPlan_GivesTheTextbookTotalAndTheChangeFromTheCensus()
    {
        var ids = table.Planned("--size", "4", "--design", "srs").TransectIds();
        File.WriteAllLines(table["flown.csv"], ["transect_id,beetle,rust", .. ids.Select((id, line) => $"{id},{10 + line},0")]);
        table.Estimate(2024, "--table", table["flown.csv"]).Succeeded();

        // 60 × 11.5, and 60 × 56/4 × 5/3.
        var census = File.ReadLines(table.Path).TakeLast(60).Sum(row => double.Parse(row.Split(',')[4], provider: null));
        var beetle = Stored(2024);
        Assert.Equal((46, 690, 2023, SurveyKind.Census, 690 - census), (
            beetle.ObservedHa, beetle.TotalHa, beetle.EarlierYear, beetle.EarlierKind, beetle.ChangeHa));
        Assert.Equal(Math.Sqrt(1400), beetle.StandardErrorHa.Value, 1e-9);
        Assert.Equal(690 + (3.182446 * Math.Sqrt(1400)), beetle.UpperHa.Value, 1e-3);
        Assert.Equal(Cautions.FewLines(4, 60), beetle.Assumptions);

        var rust = Stored(2024, "rust");
        Assert.Equal((0, null, null), (rust.TotalHa, rust.StandardErrorHa, rust.UpperHa));
        Assert.Contains("does not show that there is none", rust.Assumptions);
    }

    [Fact]
    public void Estimate_LinesNotFlown_AreFilledInAndNamed()
    {
        var ids = table.Planned("--size", "6", "--design", "systematic").TransectIds();
        File.WriteAllLines(table["flown.csv"], ["transect_id,beetle", .. ids.Skip(1).Select((id, line) => $"{id},{10 * (line + 1)}")]);
        table.Estimate(2024, "--table", table["flown.csv"]).Succeeded();
        var printed = table.Estimate(2024, "--table", table["flown.csv"], "--not-flown", $"{ids[3]}", "--partly-flown", $"{ids[5]}=50%")
            .Succeeded();

        var beetle = Stored(2024);
        Assert.Equal((6, 4), (beetle.LinesPlanned, beetle.LinesFlown));
        Assert.Equal(10 * (10 + 10 + 20 + 30 + 40 + 100), beetle.TotalHa, 1e-9);
        Assert.All([printed.Output, beetle.Assumptions], text => Assert.Contains($"Not flown: {ids[0]}, {ids[3]}. Each is assumed", text));
        Assert.Equal(2, table.Out.Rows<SurveyEstimateLine>("WHERE footprint_ha IS NULL").Count);
    }

    [Fact]
    public void Estimate_KeptLines_MeasureChangeMoreSurelyThanEitherTotal()
    {
        table.Planned("--size", "20", "--year", "2022");
        table.Planned("--size", "20", "--year", "2023", "--keep", table.Out["plans/2022"], "--keep-share", "1");
        table.Estimate(2022, "--table", table.Path).Succeeded();
        table.Estimate(2023, "--table", table.Path).Succeeded();

        var (earlier, later) = (Stored(2022), Stored(2023));
        Assert.Equal((2022, SurveyKind.Sample, later.TotalHa - earlier.TotalHa), (later.EarlierYear, later.EarlierKind, later.ChangeHa));
        Assert.InRange(later.ChangeStandardErrorHa.Value, 1, later.StandardErrorHa.Value / 2);
        Assert.Contains("Estimate 2023 again", table.Estimate(2022, "--table", table.Path).Succeeded().Error);
    }

    [Fact]
    public void Estimate_EveryDesignOnTheWholeFrame_GivesTheCensus()
    {
        var census = File.ReadLines(table.Path).TakeLast(60).Sum(row => double.Parse(row.Split(',')[4], provider: null));
        Assert.All(SamplingDesigns.Names.Where(design => design != "pps"), design =>
        {
            var plan = table.Planned("--size", "60", "--year", "2023", "--design", design);
            var flown = FlownSurvey.FromTable(plan, table.Path, MissingRows.Unflown);
            var total = new SurveyEstimation(plan, flown, StoredEstimates.None).Estimate(null).Totals[0];
            Assert.All([total.Total, total.Lower, total.Upper.Value], value => Assert.Equal(census, value, 1e-6));
        });
    }

    [Fact]
    public void Estimate_BadInput_IsRefusedAndStoresNothing()
    {
        var ids = table.Planned("--size", "3", "--year", "2023").TransectIds();
        table.Planned("--size", "3");
        table.Estimate(2023).Refused("either as survey files");
        table.Estimate(2023, table.Path).Refused("no strips", "--table");
        table.Estimate(2023, "--tabel", table.Path).Refused("Did you mean '--table'?");
        table.Estimate(2023, "--table", table.Path, "--not-flown", "61").Refused("no transect 61");
        table.Estimate(2023, "--table", table.Path, "--not-flown", $"{ids[0]},{ids[1]}").Refused("an estimate needs two");
        table.Estimate(2023, "--table", table.Path, "--since", "2023").Refused("Choose from 2020, 2021, 2022.");
        table.Estimate(2024, "--table", table.Path).Refused("no rows for 2024");

        var stored = File.ReadAllText(table.Out["plans/2023/plan.json"]);
        string[] damaged = [stored[..500], "{}", stored.Replace("\"rank\":", "\"rank\":9"), stored.Replace("\"recommended\"", "\"best\"")];
        Assert.All(damaged, text =>
        {
            File.WriteAllText(table.Out["plans/2023/plan.json"], text);
            table.Estimate(2023, "--table", table.Path).Refused("plan.json: is not a plan");
        });
        File.WriteAllText(table.Out["plans/2023/plan.json"], "{\"format\": 99}");
        table.Estimate(2023, "--table", table.Path).Refused("newer adspipe");
        Assert.Equal(0, table.Out.Scalar<long>("SELECT count(*) FROM duckdb_tables() WHERE starts_with(table_name, 'survey_')"));
    }

    public void Dispose() => table.Dispose();

    private SurveyEstimate Stored(int year, string agent = "beetle") =>
        table.Out.Rows<SurveyEstimate>("WHERE year = ? AND agent = ?", year, agent).Single();
}
