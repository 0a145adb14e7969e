using System.Globalization;
using AdsPipeline.Stages.Patterns.Autocorrelation;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Patterns.Autocorrelation;

public class PatternsStageTests
{
    [SharedTheory]
    [InlineData("colorado")]
    [InlineData("malheur")]
    public void Run_MatchesRealCases(string name)
    {
        var rows = RealCase.Of(name).Rows<TransectPattern>().ToDictionary(row => ($"{row.Year}", row.Agent));
        var expected = SharedFolder.Expected(name, "transect_pattern");
        Assert.Equal(expected.Count, rows.Count);
        foreach (var values in expected)
        {
            var row = rows[(values["year"], values["agent"])];
            (string, double?)[] checks = [("runs", row.Runs), ("runs_z", row.RunsZ), ("moran_i", row.MoranI), ("moran_z", row.MoranZ)];
            foreach (var (column, actual) in checks)
            {
                Assert.Equal(values[column] == "", actual is null);
                Assert.Equal(actual is null ? 0 : double.Parse(values[column], CultureInfo.InvariantCulture), actual ?? 0, 1e-3);
            }
        }
    }

    [Fact]
    public void Run_LeavesOutWhatWasNotFlownAndNamesEachPattern()
    {
        using var project = new TestProject(TestProject.Basics.Replace("[11006] }", "[11006] }\n  absent: { dca: [1] }") + """
            surveyed: [{ path: flown.gpkg, year: 2021 }]
            patterns: { permutations: 999 }
            """);
        // Strips 1 to 5 get 10, 20, 30, 40 and 50 ha, all in the grid's first column.
        var trend = Enumerable.Range(0, 5).Select(strip => new Damage(TestProject.Box(0, strip * 1000, 1000, 100 * (strip + 1)))).ToList();
        project.Survey(2020, trend);
        project.Survey(2021, trend);
        project.Survey(2022, Enumerable.Range(0, 5).Select(pair => new Damage(TestProject.Box(0, pair * 2000, 100, 100))));
        project.Polygons("flown.gpkg", TestProject.Box(0, 0, 10_000, 5000));
        project.Run("--stages", "patterns").Succeeded();

        var rows = project.Out.Rows<TransectPattern>("WHERE agent = 'beetle' ORDER BY year");
        Assert.Equal([RunsPattern.Clustered, RunsPattern.Everywhere, RunsPattern.Uniform], rows.Select(row => row.Pattern));
        Assert.Equal([10, 5, 10], rows.Select(row => row.Transects));
        Assert.Equal(0.5, rows[1].MoranI.Value, 1e-9);
        Assert.Equal(Math.Sqrt(250) / 30, rows[1].Cv.Value, 1e-9);
        Assert.Equal(1, rows[2].MoranP);
        Assert.All(project.Out.Rows<TransectPattern>("WHERE agent = 'absent'"), row =>
            Assert.Equal((RunsPattern.None, null, null, null, 1), (row.Pattern, row.Cv, row.MoranP, row.RunsZ, row.Runs)));

        var strips = project.Out.Rows<TransectLocalPattern>("WHERE agent = 'beetle' AND year = 2021 ORDER BY transect_id");
        Assert.Equal([1, 1, 0, 1, 1], strips.Select(row => Math.Round(row.LocalMoranI.Value, 9)));
        Assert.Equal(
            [[2020, 100L, 150.0], [2021, 50L, 150.0], [2022, 100L, 5.0]],
            project.Out.Query("""
                SELECT year, count(*), round(sum(footprint_ha) FILTER (x = 400500), 6)
                FROM cell_local_pattern JOIN pattern_cell USING (cell_id) WHERE agent = 'beetle' GROUP BY year ORDER BY year
                """));
        var hottest = project.Out.Rows<CellLocalPattern>("WHERE agent = 'beetle' AND year = 2020 AND round(footprint_ha) = 40").Single();
        Assert.Equal((LocalCluster.HighHigh, LocalSpot.Hot), (hottest.Cluster, hottest.Spot));
    }

    [Fact]
    public void Run_NewYearOrOtherThreadsChangeNoEarlierResult()
    {
        const string Everything = "SELECT *, (SELECT moran_p FROM transect_pattern p WHERE p.year = 2020 AND p.agent = c.agent) "
            + "FROM cell_local_pattern c WHERE year = 2020 AND agent = 'beetle' ORDER BY cell_id";
        using var project = new TestProject();
        Damage[] damage = [new(TestProject.Box(500, 500, 2700, 1800)), new(TestProject.Box(7000, 6100, 300, 1500))];
        project.Survey(2020, damage);
        project.Run("--stages", "patterns", "--threads", "1").Succeeded();
        var first = project.Out.Query(Everything);

        project.Survey(2019, damage);
        Assert.Equal(["patterns 2019"], project.Stale().Keys.Where(unit => unit.StartsWith("patterns", StringComparison.Ordinal)));
        project.Run("--stages", "patterns", "--threads", "2", "--set", "agents.other.dca=1").Succeeded();
        Assert.Equal(100, first.Count);
        Assert.Equal(first, project.Out.Query(Everything));
        project.Run("--stages", "patterns", "--set", "patterns.cell_m=5").Refused("patterns.cell_m", "Raise it");
    }
}
