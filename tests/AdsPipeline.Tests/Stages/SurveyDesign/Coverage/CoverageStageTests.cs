using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Coverage;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Coverage;

public class CoverageStageTests
{
    private const string Yaml =
        TestProject.Basics + "sampling: { sizes: [2, 3], designs: [srs, recommended], replicates: 100 }\nplan: { size: 4 }\n";

    [Fact]
    public void Run_SampledYearAddedToDamage_IsNeverTakenForACensus()
    {
        using var project = new TestProject(Yaml);
        static Damage TenHectares(int transect) => new(TestProject.Box(0, 1000 * (transect - 1), 1000, 100));
        CliResult Run(params string[] more) => project.Run(["--stages", "sampling,plan", .. more]).Succeeded();
        SurveyCoverage Coverage() => project.Out.Rows<SurveyCoverage>("WHERE year = 2021").Single();
        project.Survey(2020, Enumerable.Range(1, 10).Select(TenHectares));
        Run();

        // With no options, the command draws the lines that the run recommended.
        Adspipe.Run("plan", project.Config).Succeeded();
        var lines = PlanFolder.Load(project["out/plans/2021"]).TransectIds();
        Assert.Equal(project.Out.Rows<PlanLine>().Select(line => line.TransectId), lines);

        project.Survey(2021, lines.Select(TenHectares));
        Assert.Contains("2021 is a sample, not a census", Run().Error);
        Assert.Equal(new SurveyCoverage(2021, SurveyKind.Sample, 10, null, IsHistory: false), Coverage());
        Assert.Empty(project.Out.Rows<SamplingSimulation>("WHERE year = 2021"));
        Assert.Equal(
            (2022, 1), project.Out.Rows<PlanError>("WHERE agent = 'all'").Select(error => (error.Year, error.YearsJudged)).Single());

        Adspipe.Run("estimate", project["out/plans/2021"], project["damage_2021.gpkg"]).Succeeded();
        Directory.Delete(project["out/plans"], recursive: true);
        Run("--set", "surveyed=[{ path: out/surveys/2021/flown_areas.gpkg }]");
        Assert.Equal(new SurveyCoverage(2021, SurveyKind.Sample, 10, 4, IsHistory: false, 0.4), Coverage());
        Assert.Equal(100, project.Out.Rows<SurveyEstimate>("WHERE agent = 'beetle'").Single().TotalHa, 1e-6);

        // The year is then flown whole after all.
        project.Survey(2021, Enumerable.Range(1, 10).Select(TenHectares));
        Run();
        Assert.Equal(new SurveyCoverage(2021, SurveyKind.Census, 10, 10, IsHistory: true), Coverage());
    }

    [Fact]
    public void Doubts_DamageOnLoneLinesWithNoPlan_IsRaised()
    {
        static YearSeries Every(int step) =>
            YearSeries.Of(2020, new() { ["all"] = [.. Enumerable.Range(0, 60).Select(rank => rank % step == 0 ? 1.0 : 0)] });
        Assert.True(new SampleEvidence(null, []).Doubts(Every(5)));
        Assert.False(new SampleEvidence(null, []).Doubts(Every(1)));
        Assert.False(new SampleEvidence(false, []).Doubts(Every(5)));
    }

    [Theory]
    [InlineData(null, 2, true)]
    [InlineData(null, 8, false)]
    [InlineData(true, 8, true)]
    [InlineData(false, 0, false)]
    public void Apply_DamageOffThePlannedLines_DecidesUnlessTheUserHas(bool? stated, double offLine, bool isSample)
    {
        var year = YearSeries.Of(2020, new() { ["all"] = [10, offLine, 10, offLine] });
        var evidence = new SampleEvidence(stated, [new PlannedLines(new() { [1] = 2, [3] = 2 })]);
        Assert.Equal(isSample ? SurveyKind.Sample : SurveyKind.Census, evidence.Apply(year, [1, 2, 3, 4]).Kind);
    }
}
