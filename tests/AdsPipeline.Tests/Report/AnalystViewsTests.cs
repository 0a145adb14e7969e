using System.Globalization;
using System.Text.RegularExpressions;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Plans;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Report.Queries;
using AdsPipeline.Stages.Patterns.HotSpotTrends;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Report;

/// <summary>Runs the queries of docs/queries.md on the sample, and works their answers out again from the tables.</summary>
public sealed class AnalystViewsTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(SharedFolder.Repository, "docs", "queries.md"));

    private static readonly string[] Queries = [.. Regex.Matches(Page, "(?s)```sql(.*?)```").Select(match => match.Groups[1].Value)];

    private static Results Results => Sample.Results;

    [Fact]
    public void Page_ListsEveryView() => Assert.All(AnalystViews.All, view => Assert.Contains($"| `{view.Name}` |", Page));

    [Fact]
    public void Query1_LatestChange()
    {
        var totals = Results.Rows<DamageTotal>().ToDictionary(row => (row.Year, row.Agent), row => row.FootprintHa);
        AssertRows(1, totals.Where(row => row.Key.Year == 2025).OrderByDescending(row => row.Value).Select(row => Row(
            row.Key.Agent, Math.Round(row.Value), Math.Round(row.Value * 2.471053814671653),
            Math.Round(100 * ((row.Value / totals[(2024, row.Key.Agent)]) - 1), 1))));
    }

    [Fact]
    public void Query2_Peaks() => AssertRows(2, Results.Rows<DamageTotal>().GroupBy(row => row.Agent)
        .Select(agent => agent.MaxBy(row => row.FootprintHa)).OrderByDescending(row => row.FootprintHa)
        .Select(row => Row(row.Agent, row.Year, Math.Round(row.FootprintHa))));

    [Fact]
    public void Query3_WorstTransects() => AssertRows(3, Results.Rows<TransectDamage>("WHERE year = 2025 AND agent = 'all'")
        .OrderByDescending(row => row.FootprintHa).Take(10)
        .Select(row => Row(row.TransectId, Math.Round(row.FootprintHa, 1), Math.Round(100 * row.FootprintHa / (80 * 72), 2))));

    [Fact]
    public void Query4_Rises() => AssertRows(4, Results.Rows<TransectDamage>("WHERE surveyed_share IS DISTINCT FROM 0 ORDER BY agent, year")
        .GroupBy(row => (row.Agent, row.TransectId), row => row.FootprintHa)
        .Select(strip => (strip.Key, Now: strip.Last(), Usual: strip.SkipLast(1).Average())).GroupBy(strip => strip.Key.Agent)
        .SelectMany(agent => agent.OrderByDescending(strip => strip.Now - strip.Usual).Take(3))
        .Select(strip => Row(strip.Key.Agent, strip.Key.TransectId, Math.Round(strip.Now, 1), Math.Round(strip.Usual, 1))));

    [Fact]
    public void Query5_Regions()
    {
        var inFrame = Results.Rows<DamageTotal>("WHERE year = 2025 AND agent = 'all'")[0].InFrameHa;
        AssertRows(5, Results.Rows<DamageByRegion>("WHERE year = 2025 AND agent = 'all'").OrderByDescending(row => row.FootprintHa)
            .Select(row => Row(row.Region, Math.Round(row.FootprintHa), Math.Round(100 * row.FootprintHa / inFrame, 1))));
    }

    [Fact]
    public void Query6_PersistentHotSpots() => AssertRows(6, Results.Rows<HotSpotHistory>("WHERE year = 2025 AND surveys_hot > 1")
        .Select(row => Row(row.Agent, row.HotspotId, row.AreaHa, row.SurveysHot)), inOrder: false);

    [Fact]
    public void Query7_Codes()
    {
        var agents = Results.Rows<AgentRuleRow>().Where(rule => rule.Agent != "all").ToLookup(rule => rule.DcaCode, rule => rule.Agent);
        var expected = Results.Rows<DamageObservation>().CountBy(row => row.DcaCode)
            .Select(code => $"{code.Key} {string.Join(',', agents[code.Key].Prepend("all"))} {code.Value}");
        var actual = Results.Query(Queries[6]).Select(row => $"{row[0]} {string.Join(',', (List<string>)row[1])} {row[2]}");
        Assert.Equal(expected.Order(), actual.Order());
    }

    [Fact]
    public void Query8_Designs() => AssertRows(8, Results.Rows<SamplingSimulation>("WHERE agent = 'all' AND sample_size = 30")
        .GroupBy(row => row.Design)
        .Select(design => (design.Key, Error: design.Select(row => row.RelativeError.Value).Order().Skip(2).Take(2).Average()))
        .OrderBy(design => design.Error).Select(design => Row(design.Key, Math.Round(100 * design.Error, 1))));

    [Fact]
    public void Query9_NextFlight()
    {
        AssertRows(9, Results.Rows<PlanLine>().Select(line => Row(line.FlightOrder, line.TransectId)));
        var plan = Results.Rows<PlanSummary>().Single();
        Assert.Equal(plan.SurveyKm.Value + plan.FerryKm.Value, (double)Results.Query(Queries[8])[^1][3], 0.051);
    }

    [Fact]
    public void Query10_Sources()
    {
        var (files, problems) = (Results.Query(Queries[9]), Results.Rows<IngestProblem>());
        Assert.Equal(Results.Scalar<long>("SELECT count(DISTINCT source) FROM source_file"), files.Count);
        Assert.Contains(problems, problem => problem.Source == (string)files[0][0]);
        Assert.Equal(problems.Count, files.Sum(file => (long?)file[2] + (long?)file[3]));
    }

    private static string Row(params object[] values) =>
        string.Join(' ', values.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)));

    /// <summary>Compares as many columns as are expected.</summary>
    private static void AssertRows(int query, IEnumerable<string> expected, bool inOrder = true)
    {
        var columns = expected.First().Split(' ').Length;
        var actual = Results.Query(Queries[query - 1]).Select(row => Row(row[..columns]));
        Assert.Equal(inOrder ? expected : expected.Order(), inOrder ? actual : actual.Order());
    }
}
