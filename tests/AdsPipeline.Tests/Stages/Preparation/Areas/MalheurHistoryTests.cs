using System.Globalization;
using System.Text.RegularExpressions;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Stages.Preparation.History;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

/// <summary>The expected values were computed independently, with GEOS and GDAL.</summary>
public class MalheurHistoryTests
{
    private static Results Results => MalheurHistory.Results;

    [SharedTheory]
    [InlineData("damage_total", 2)]
    [InlineData("damage_cumulative", 2)]
    [InlineData("damage_by_cause", 2)]
    [InlineData("zone_damage", 4)]
    public void Table_HasTheExpectedAreas(string table, int keys)
    {
        var expected = SharedFolder.Expected(MalheurHistory.Name, table);
        var columns = expected[0].Keys.ToList();
        var actual = Results.Query($"SELECT {string.Join(", ", columns)} FROM {table}").ToDictionary(row => string.Join('|', row[..keys]));

        Assert.Equal(expected.Select(row => row["year"]).Distinct().Count(), Results.Scalar<long>($"SELECT count(DISTINCT year) FROM {table}"));
        Assert.All(expected, row =>
        {
            var ours = actual[string.Join('|', row.Values.Take(keys))];
            foreach (var (index, column) in columns.Index().Skip(keys))
            {
                var value = Number(row[column]);
                var tolerance = row.GetValueOrDefault("zone_layer") == "plots" ? 0.2
                    : (column == "footprint_ha" ? 0.01 : 0.05) + (1e-5 * value);
                Assert.Equal(value, (double)ours[index], tolerance);
            }
        });
    }

    [SharedFact]
    public void RastersAndCellDamage_HaveTheExpectedShares() => Assert.All(SharedFolder.Expected(MalheurHistory.Name, "grid_cells"), row =>
    {
        using var raster = RasterReader.Open(Results[$"rasters/damage/{row["agent"]}_{row["year"]}.tif"]);
        var cell = new AdsPipeline.Geo.Grids.CellWindow(raster.Grid.ColumnOf(Number(row["x"])), raster.Grid.RowOf(Number(row["y"])), 1, 1);
        Assert.Equal(Number(row["damaged_share"]), raster.Read<float>(cell, 1)[0], 1e-4);
        Assert.Equal(Number(row["affected_share"]), raster.Read<float>(cell, 2)[0], 1e-4);
    });

    [SharedFact]
    public void Cells_AddUpToTheTotals()
    {
        var worst = Results.Scalar<double>("""
            SELECT max(abs(footprint_ha - coalesce(damaged, 0)) + abs(affected_ha - coalesce(affected, 0)))
            FROM damage_total LEFT JOIN (
                SELECT year, agent, sum(damaged_share * cell_ha) AS damaged, sum(affected_share * cell_ha) AS affected
                FROM cell_damage GROUP BY ALL
            ) USING (year, agent)
            """);
        Assert.InRange(worst, 0, 1e-5);
    }

    [SharedFact]
    public void MountainPineBeetle_SumsToMoreThanItCovers()
    {
        var last = Results.Rows<DamageCumulative>("WHERE agent = 'mountain_pine_beetle' AND year = 2008").Single();
        Assert.Equal(63_906, last.SummedHa, 0.5);
        Assert.Equal(51_523, last.CumulativeHa, 0.5);
    }

    [SharedFact]
    public void AffectedChange_SaysThatMostOf2007IsUnrated()
    {
        var change = Results.Rows<AffectedChange>("WHERE agent = 'all' AND year = 2007").Single();
        Assert.Equal(0.82, change.UnratedShare.Value, 0.005);
        Assert.Contains("the unrated share of the footprint went from", change.Note);
    }

    [SharedFact]
    public void Recipes_EachGiveRows()
    {
        var page = File.ReadAllText(Path.Combine(SharedFolder.Repository, "docs", "queries.md")).Split("## Recipes")[1];
        var recipes = Regex.Matches(page, "(?s)```sql(.*?)```").Select(match => Results.Query(match.Groups[1].Value)).ToList();

        Assert.Equal(6, recipes.Count);
        Assert.All(recipes, Assert.NotEmpty);
        var total = Results.Rows<DamageTotal>("WHERE agent = 'all' AND year = 2008").Single();
        Assert.Equal(Math.Round(total.AffectedHa), recipes[0][^1][2]);
        Assert.Equal(51_523.0, recipes[3].Single(row => (string)row[0] == "mountain_pine_beetle")[1]);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
