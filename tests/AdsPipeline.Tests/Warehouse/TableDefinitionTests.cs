using System.Text;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Support;
using CsCheck;

namespace AdsPipeline.Tests.Warehouse;

public class TableDefinitionTests
{
    [Theory]
    [InlineData(
        "damage_observation", "year feature_id kind dca_code host_code damage_type_code forest_type_code trees area_ha source geom_wkb")]
    [InlineData("ingest_problem", "source feature_id problem action")]
    [InlineData("transect", "transect_id area_ha forest_ha in_frame stratum geom_wkb")]
    [InlineData("transect_damage", "year agent transect_id footprint_ha mapped_ha trees surveyed_share")]
    [InlineData("damage_total", "year agent footprint_ha in_frame_ha")]
    [InlineData("transect_pattern", "year agent cv moran_i moran_z moran_p runs runs_z pattern")]
    [InlineData("sampling_simulation", "year agent design sample_size replicates true_total_ha mean_estimate_ha mean_estimated_variance")]
    [InlineData("sampling_simulation", "empirical_variance exact_variance coverage mean_interval_width_ha")]
    [InlineData("optimal_sample_size", "year agent design t method sample_size loss_plus_cost")]
    [InlineData("hotspot_summary", "year agent cells_at_risk hot_cells hot_share")]
    [InlineData("hotspot", "year agent area_ha peak_density geom_wkb")]
    [InlineData("pipeline_run", "started_at version settings seed units_run units_reused")]
    [InlineData("source_file", "source origin sha256")]
    public void Table_KeepsThePromisedColumns(string table, string columns) =>
        Assert.Empty(
            columns.Split(' ').Except(StageList.Standard.Tables.Single(known => known.Name == table).Columns.Select(column => column.Name)));

    [Fact]
    public void Rows_ComeBackFromParquetAsTheyWent()
    {
        using var folder = new TempFolder();
        var text = Gen.Select(Gen.Char[' ', '\u2fff'].Array[0, 20], letters => new string(letters));
        var row = Gen.Select(Gen.Int, text.Null(), Gen.Double[-1e300, 1e300].Nullable(),
            Gen.Enum<DayOfWeek>().Nullable(), (a, b, c, d) => new Mixed(a, b, c, d));
        row.List[0, 3000].Sample(
            rows =>
            {
                ParquetFile.Write(folder["a.parquet"], rows);
                Assert.Equal(rows, ParquetFile.Read<Mixed>(folder["a.parquet"]));
            },
            seed: "0000000000aa", iter: 5, threads: 1);
    }

    [Fact]
    public void UndefinedNumber_IsStoredAsNull()
    {
        using var folder = new TempFolder();
        ParquetFile.Write(
            folder["a.parquet"], [new Mixed(1, "half \ud83c", double.NaN, null), new Mixed(2, null, double.PositiveInfinity, null)]);
        Assert.Equal([new(1, "half \ufffd", null, null), new(2, null, null, null)], ParquetFile.Read<Mixed>(folder["a.parquet"]));
    }

    [Fact]
    public void TablesPage_IsCurrent()
    {
        var page = new StringBuilder("""
            # Tables

            Each table is in `OUT/ads.duckdb`, with these descriptions as its comments, and in `OUT/tables/NAME.parquet`, which is
            GeoParquet where there is a `geom_wkb`. An undefined value is NULL. The tables of a stage that did not run are empty.
            [queries.md](queries.md) has the views and examples. This page is generated from the declarations in the code.


            """);
        var groups = StageList.Standard.Graph.All.Select(stage => (stage.Name, Tables: stage.Tables.Select(TableDefinition.Of).ToList()))
            .Where(stage => stage.Tables.Count > 0).ToList();
        groups.Add(("runs and commands", [.. StageList.Standard.Tables.Except(groups.SelectMany(group => group.Tables))]));
        page.AppendJoin('\n', ["| From | Tables |", "|---|---|", .. groups.Select(group =>
            $"| {group.Name} | {string.Join(", ", group.Tables.Select(table => $"[{table.Name}](#{table.Name})"))} |"), ""]);
        foreach (var table in groups.SelectMany(group => group.Tables))
        {
            page.AppendJoin('\n', ["", $"## {table.Name}", "", table.Description + (table.Accumulates ? " Runs never replace it." : ""),
                "", "| Column | Type | Meaning |", "|---|---|---|",
                .. table.Columns.Select(column => $"| `{column.Name}` | {column.SqlType} | {column.Comment.Replace("|", "\\|")} |"), ""]);
        }

        GeneratedFile.AssertCurrent("docs/tables.md", page.ToString());
    }

    [Table("mixed", "For tests.")]
    private sealed record Mixed(
        [Column("Year.")] int Year, [Column("Text.")] string Note,
        [Column("Number.")] double? Value, [Column("Choice.")] DayOfWeek? Day);
}
