using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Coverage;
using AdsPipeline.Tests.Stages.SurveyDesign.Planning;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Estimation;

/// <summary>The damage is the same in every year, so any change that is reported is false.</summary>
public sealed class CommonGroundTests : IDisposable
{
    private readonly Valley valley = new("surveyed: [{ path: area.gpkg, year: 2020 }]");

    private static Damage[] Everywhere => [.. Valley.Uneven(km: 12), .. Valley.Uneven(km: 25)];

    [Fact]
    public void Estimate_AfterTheSouthWasFlown_GivesTheChangeThereAlone()
    {
        FlyFirstYear(Valley.Kilometres(0, 0, 40, 12));
        Assert.Contains("2020 covered 50% of the ground to map, and informs only that part.", valley.Plan("--size", "24").Printed.Output);
        var printed = valley.Estimate(Everywhere);

        var total = valley.Stored(2021);
        Assert.Equal((SurveyKind.Partial, 12), (total.EarlierKind, total.ChangeTransects));
        Assert.Equal(1200, total.Total, 1e-6);
        Assert.Equal(0, total.Change.Value, 1e-6);
        Assert.Contains("Change since the 2020 survey, on 12 of the 24 transects:", printed.Output);
        Assert.All(valley.Out.Rows<SurveyEstimate>(), row => Assert.Null(row.ChangeHa));
    }

    [Fact]
    public void Estimate_AfterTheWestWasFlown_GivesNoChange()
    {
        FlyFirstYear(Valley.Kilometres(0, 0, 18, 24));
        var coverage = valley.Out.Rows<SurveyCoverage>().Single();
        Assert.Equal((SurveyKind.Partial, 24, false), (coverage.Kind, coverage.TransectsFlown, coverage.IsHistory));
        Assert.Equal(0.4, coverage.FlownShare.Value, 1e-6);

        var planned = valley.Plan().Printed.Output;
        Assert.Contains("it is too little to judge the error by", planned);
        Assert.DoesNotContain("typical year", planned);
        Assert.Contains("No change is given from 2020", valley.Estimate(Everywhere).Output);
        Assert.Null(valley.Stored(2021).Change);
    }

    [Fact]
    public void Estimate_AfterAllForestButNoOpenLandWasFlown_GivesTheChangeWhereTheSampleFlew()
    {
        FlyFirstYear(Valley.Kilometres(10, 0, 20, 24));
        Assert.Equal(SurveyKind.Census, valley.Out.Rows<SurveyCoverage>().Single().Kind);
        valley.Plan("--size", "24");

        var printed = valley.Estimate(Everywhere, "--surveyed", valley.Project["area.gpkg"]).Output;
        Assert.Contains("Change since the 2020 census:", printed);
        Assert.DoesNotContain("cover only part", printed);

        Assert.Contains("Neighbouring lines were missed", valley.Estimate(Everywhere, "--not-flown", "21,22,23,24").Output);
        Assert.Equal(20, valley.Stored(2021).ChangeTransects);
        Assert.Equal(0, valley.Stored(2021).Change.Value, 1e-6);

        // This area is as large as the forest, but holds only half of it.
        valley.Project.Polygons("west.gpkg", Valley.Kilometres(0, 0, 20, 24));
        valley.Plan("--size", "24", "--trim", "false", "--year", "2021");
        Assert.Contains("cover only part of 1, 2", valley.Estimate(Valley.Uneven(), "--surveyed", valley.Project["west.gpkg"]).Output);
        Assert.Null(valley.Stored(2021).Change);

        // Nor is that half-flown sample a year to measure from.
        valley.Plan("--size", "24", "--year", "2022");
        Assert.Contains("No change is given from 2021", valley.Estimate(Everywhere).Output);
        Assert.Equal(2020, valley.Stored(2022).EarlierYear);
    }

    [SharedFact]
    public void Run_California2020_IsNoCensusAndJudgesNoPlan()
    {
        var results = RealCase.Of("california");
        var coverage = results.Rows<SurveyCoverage>().Single();
        Assert.Equal((SurveyKind.Partial, false), (coverage.Kind, coverage.IsHistory));
        Assert.Equal(0.023, coverage.FlownShare.Value, 0.001);
        Assert.All(results.Rows<PlanError>(), error => Assert.Equal((0, null), (error.YearsJudged, error.RelativeError)));
    }

    public void Dispose() => valley.Dispose();

    private void FlyFirstYear(NetTopologySuite.Geometries.Geometry flown)
    {
        valley.Project.Polygons("area.gpkg", flown);
        valley.Project.Survey(2020, Everywhere.Where(damage => flown.Covers(damage.Shape)));
        valley.Run();
    }
}
