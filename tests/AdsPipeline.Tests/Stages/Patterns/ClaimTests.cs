using AdsPipeline.Stages.Patterns.CellTrends;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Stages.Patterns.HotSpots.HotSpotStageTests;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Patterns;

/// <summary>What a run says of cores, clustering and trends, on synthetic data where each claim would be false.</summary>
public sealed class ClaimTests
{
    private const string Clustered = "more clustered than chance (";

    private const string Settings = Basics + """
        density: { weight: trees, radius_m: 600 }
        grid: { formats: [] }
        trends: { min_surveys: 5 }

        """;

    private const string InStudyArea = Settings + "study_area: area.gpkg\n";

    [Fact]
    public void Run_ScatteredDamage_FindsNoClusterAndSetsChanceBesideTheHotCells()
    {
        using var project = Project(InStudyArea);
        project.Survey(2020, Scatter(300, 0, 0, 10_000, 10_000));

        var output = Run(project);

        Assert.True(All(project).HotCells > 0);
        Assert.Contains("the test finds none more clustered than chance.", output);
        Assert.Contains("chance alone gives 1.00%", output);
        Assert.Contains("No trend classes: a trend needs 5 surveys, and there is 1.", output);
    }

    [Fact]
    public void Run_AHalfFlownYear_IsClusteredOnlyIfTheFlownAreaIsUnknownAndThenSaysSo()
    {
        using var project = Project(InStudyArea);
        project.Survey(2020, Scatter(400, 0, 0, 4000, 10_000));
        var unknown = Run(project);
        project.Layer("flown.gpkg", [new("SURVEY_YEAR", typeof(int))], [(Box(0, 0, 4000, 10_000), [2020])]);
        project.Configure(InStudyArea + "surveyed: [flown.gpkg]");

        var known = Run(project);

        Assert.Matches(@"more clustered than chance \(.* ha, if all the ground was flown\.", unknown);
        Assert.DoesNotContain(Clustered, known);
    }

    [Fact]
    public void Run_NoDamageInTheLastYear_ClaimsNoCoreNoSpotAndNothingEmerging()
    {
        using var project = Project(InStudyArea);
        project.Survey(2019, new Damage(Box(2000, 2000, 1000, 1000), Trees: 50));
        project.Survey("damage_none.gpkg", ((int[])[2016, 2017, 2018, 2020]).Select(year => new Damage(Point(10, 10), Trees: 0, Year: year)));

        var output = Run(project);

        Assert.DoesNotContain("Damage core", output);
        Assert.Contains("Hot spots in 2020: there is no damage to test.", output);
        Assert.Contains("Trend classes in 2020: 0 ha emerging, 0 persistent", output);
        Assert.Equal(900, project.Out.Rows<CellTrendSummary>("WHERE agent = 'all'").Single().FormerlyHotHa);
    }

    [Fact]
    public void Run_OnlyTheDatasExtent_SaysHowLittleThatMeans()
    {
        using var project = Project(Settings);
        project.Survey(2020, [.. Scatter(50, 0, 0, 1000, 1000), .. Scatter(50, 8000, 8000, 1000, 1000)]);

        var output = Run(project);

        Assert.Contains(HotSpotSentences.OnlyTheExtent, output);
        Assert.Contains(HotSpotSentences.OnlyTheExtent, All(project).Note);
    }

    [Theory]
    [InlineData(0, 5, 99, "no ground could be tested")]
    [InlineData(100, 1, 99, "one patch, which is no cluster")]
    [InlineData(100, 5, 9, "too few randomizations to say")]
    public void Closing_ATestThatCouldFindNothing_DoesNotSayThatItFoundNone(int cells, int patches, int randomizations, string phrase)
    {
        var summary = new HotSpotSummary(
            2020, "all", cells, 0, null, 0, 0, null, null, ConditionedOn.ForestShare, 3, randomizations, 0.01, default,
            patches, 0, null, 0, 0, null, patches, null, AssumesAllFlown: false);

        Assert.Contains(phrase, Assert.Single(HotSpotSentences.Closing(summary)));
    }

    private static TestProject Project(string settings)
    {
        var project = new TestProject(settings);
        project.Polygons("area.gpkg", Box(0, 0, 10_000, 10_000));
        return project;
    }

    private static string Run(TestProject project) => project.Run("--stages", "hotspots,cell_trend").Succeeded().Output;

    private static HotSpotSummary All(TestProject project) => project.Out.Rows<HotSpotSummary>("WHERE agent = 'all'").Single();
}
