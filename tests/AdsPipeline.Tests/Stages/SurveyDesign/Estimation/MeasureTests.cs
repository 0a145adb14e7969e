using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Coverage;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Tests.Stages.SurveyDesign.Planning;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Estimation;

public class MeasureTests
{
    /// <summary>A point of n trees on transect n, 300 in all.</summary>
    private static Damage[] Points =>
        [.. Enumerable.Range(1, Valley.Transects).Select(id => new Damage(TestProject.Point(15_000, (1000 * id) - 500), Trees: id))];

    [Fact]
    public void RunPlanAndEstimate_PointsWithCounts_MeasureTrees()
    {
        using var valley = new Valley("sampling: { sizes: [10], designs: [recommended], replicates: 100 }");
        valley.Project.Survey(2020, Points);
        Assert.Contains("on the trees damaged", valley.Run("--stages", "sampling").Output);
        var simulated = valley.Out.Rows<SamplingSimulation>("WHERE agent = 'all'").Single();
        Assert.Equal((DamageMeasure.Trees, 300), (simulated.Measure, simulated.TrueTotalHa));

        var (plan, planned) = valley.Plan("--size", "12");
        Assert.Contains("1,000 trees would stand for", planned.Output);
        var printed = valley.Estimate(Points).Output;
        Assert.StartsWith("Trees damaged in 2021", printed);
        Assert.DoesNotContain("undamaged", printed);
        var total = valley.Stored(2021);
        Assert.Equal(plan.Route.Sum(line => line.Weight * line.TransectId), total.Total, 1e-9);
        Assert.Equal(300, total.EarlierTotal);
        Assert.Empty(valley.Out.Rows<SurveyEstimate>());

        var inHectares = valley.Estimate(Points, "--measure", "footprint_ha");
        Assert.Contains("Damage with no area adds nothing to the totals: 100% of all", inHectares.Error);
        Assert.DoesNotContain("undamaged", inHectares.Output);

        // That a plan exists does not make a whole survey of points a sample.
        valley.Project.Survey(2021, Points);
        valley.Run();
        Assert.All(valley.Out.Rows<SurveyCoverage>(), year => Assert.Equal(SurveyKind.Census, year.Kind));
    }

    [Fact]
    public void Estimate_AffectedArea_WeighsBySeverityAndGivesNoChangeIfRatingsStop()
    {
        using var valley = new Valley("sampling: { measure: affected_ha }");
        void Write(string name, Func<int, int?> severityClass) => valley.Project.Layer(
            name,
            [new("DCA_CODE", typeof(int)), new("PERCENT_AFFECTED_CODE", typeof(int))],
            Valley.Uneven().Select((damage, index) => (damage.Shape, new object[] { 11006, severityClass(index) })));
        CliResult Estimate() => Adspipe.Run("estimate", valley.Project["plan"], valley.Project["new.gpkg"], "--output", valley.Out.Folder);
        Write("damage_2020.gpkg", _ => 3);
        valley.Run();
        valley.Plan("--size", "24");

        // Class 3 is 20% and class 5 is 75%, of 600 ha.
        Write("new.gpkg", _ => 5);
        Assert.StartsWith("Hectares affected in 2021", Estimate().Succeeded().Output);
        Assert.Equal(450 - 120, valley.Stored(2021).Change.Value, 1e-6);

        Write("new.gpkg", index => index < 12 ? 3 : null);
        Assert.Contains("No change is given for all: 50% of its damage has no severity rating, against 0% in 2020.", Estimate().Output);
    }

    [Theory]
    [InlineData("transect_id,trees", "1,5", "2,7", DamageMeasure.Trees, 12)]
    [InlineData("transect_id,footprint_ha,trees", "1,0,5", "2,0,7", DamageMeasure.Trees, 12)]
    [InlineData("transect_id,footprint_ha,trees", "1,3,5", "2,1,", DamageMeasure.FootprintHa, 4)]
    [InlineData("transect_id,affected_ha", "1,5", "2,1", DamageMeasure.AffectedHa, 6)]
    public void Measure_PlainTable_SuitsItsColumns(string header, string first, string second, object measure, double total)
    {
        using var folder = new TempFolder();
        File.WriteAllLines(folder["values.csv"], [header, first, second]);
        var table = new TransectTable(folder["values.csv"]);
        Assert.Equal(measure, table.Measure);
        Assert.Equal(total, table.Series(TransectTable.NoYear, [1, 2], MissingRows.Unflown).Of("all").Sum());
    }
}
