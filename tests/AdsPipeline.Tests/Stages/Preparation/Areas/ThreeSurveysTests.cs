using System.IO.Compression;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Stages.Preparation.Grids;
using AdsPipeline.Tests.Support;
using MiniExcelLibs;

namespace AdsPipeline.Tests.Stages.Preparation.Areas;

public sealed class ThreeSurveysTests(ThreeSurveys surveys) : IClassFixture<ThreeSurveys>
{
    private const float Unflown = float.NaN;

    [Fact]
    public void Totals_OverlapsTakeTheHighestPercent() => AssertRows(
        "SELECT agent, footprint_ha, affected_ha, unrated_ha, rating_method FROM damage_total WHERE year = 2021",
        "all|400|105|150|ids_class", "beetle|250|105|0|ids_class");

    [Fact]
    public void TransectDamage_HasTheAffectedAndUnratedArea() => AssertRows(
        "SELECT footprint_ha, affected_ha, unrated_ha FROM transect_damage WHERE year = 2021 AND agent = 'all' AND transect_id <= 3",
        "300|105|50", "100|0|100", "0|0|0");

    [Fact]
    public void AffectedChange_HasANoteOnlyWhereTheRatingChanged() => AssertRows(
        "SELECT year, agent, affected_change_share, note FROM affected_change WHERE year > 2019",
        "2020|all|-0.625|",
        "2020|beetle|-0.75|",
        "2021|all|13|The affected area is not comparable with that of 2020: the rating method changed from trees_per_acre to ids_class, "
            + "and the unrated share of the footprint went from 0% to 37.5%.",
        "2021|beetle|20|The affected area is not comparable with that of 2020: the rating method changed from trees_per_acre to ids_class.");

    [Fact]
    public void CausesAndHosts_CoverEveryCode()
    {
        AssertRows(
            "SELECT dca_code, name, footprint_ha, trees FROM damage_by_cause WHERE year = 2021",
            "11006|mountain pine beetle|250|93", "77777||200|");
        AssertRows(
            "SELECT agent, host_code, name, footprint_ha, affected_ha FROM damage_by_host WHERE year = 2021",
            "all|108|lodgepole pine|200|40", "all|122|ponderosa pine|250|75",
            "beetle|108|lodgepole pine|200|40", "beetle|122|ponderosa pine|100|75");
    }

    [Fact]
    public void Cumulative_CountsEachHectareOnce() => AssertRows(
        "SELECT agent, year, new_ha, cumulative_ha, summed_ha FROM damage_cumulative ORDER BY ALL",
        "all|2019|100|100|100", "all|2020|100|200|250", "all|2021|250|450|650",
        "beetle|2019|100|100|100", "beetle|2020|50|150|200", "beetle|2021|100|250|450");

    [Fact]
    public void TablesOfTheDissertation_ByHand()
    {
        AssertRows(
            "SELECT forest_type, new_ha, cumulative_ha, summed_ha FROM cumulative_by_forest_type WHERE year = 2021 AND region = 'south'",
            "western fir-spruce|200|250|250", "mixed conifer|100|250|450");
        // The yearly shares are 1, 2/3 and 5/8.
        AssertRows(
            "SELECT region, cumulative_ha, mean_ha, mean_share FROM cumulative_by_region WHERE year = 2021 AND agent = 'beetle'",
            "south|250|150|0.764", "central|0|0|", "north|0|0|");
        AssertRows(
            "SELECT summed_share, summed_class, cumulative_share, cumulative_class FROM cumulative_severity WHERE year = 2021",
            "0.692|very_severe|0.556|very_severe");
        // Of ten transects the first is damaged: 2 runs where 2.8 are expected, with a variance of 0.16.
        AssertRows(
            "SELECT forest_type_code, transects, damaged_transects, runs, runs_z, pattern FROM forest_type_pattern WHERE year = 2019",
            "9000|10|1|2|-2|clustered");
        AssertRows("SELECT transects, damaged_transects FROM forest_type_pattern WHERE year = 2021", "3|2", "3|1");
    }

    [Fact]
    public void Zones_EachOddShapeHasItsOutcome()
    {
        AssertRows(
            "SELECT zone_name, area_ha, features, study_share, note FROM zone",
            "=1+1|500|2|1|2 shapes with this name were merged.", "Forêt d'État|150|1|1|", "unnamed 4|50|1|1|It had no name.",
            "north|100|1|1|", "far|100|1|0|It lies outside the study area.", "007|3.142|1|1|", "8|3.142|1|1|");
        Assert.All(
            ["merged into one zone: '=1+1'", "'unnamed 4'", "nobody looked: 'far'", "repaired"],
            phrase => Assert.Contains(phrase, surveys.FirstRun.Error));
    }

    [Fact]
    public void ZoneDamage_HasZerosTreesAndTheFlownShare()
    {
        const string Select = "SELECT zone_name, footprint_ha, affected_ha, new_ha, cumulative_ha, trees, surveyed_share FROM zone_damage";
        AssertRows(
            $"{Select} WHERE year = 2021 AND agent = 'all'",
            "=1+1|100|20|0|100|40|0.5", "Forêt d'État|150|52.5|75|150|45|1", "unnamed 4|0|0|0|25|0|1",
            "north|0|0|0|0|0|0", "far|0|0|0|0|0|0", "007|3.142|0.628|0|3.142|1.257|1", "8|0|0|0|0|3|1");
        // The budworm's 25 ha have 5 trees an acre.
        AssertRows($"{Select} WHERE year = 2020 AND agent = 'all' AND zone_name = 'unnamed 4'", "unnamed 4|25|1.25|25|25|308.882|1");
        AssertRows($"{Select} WHERE year = 2019 AND agent = 'all' AND zone_name = 'north'", "north|0|0|0|0|0|");
    }

    [Fact]
    public void DamageRasters_UnflownIsNoDataAndUnknownIsZero()
    {
        Assert.Equal([1, 1, 0.5f, 0], Cells("damage/beetle_2021", band: 1, row: 9)[..4]);
        Assert.Equal([0.2f, 0.475f, 0.375f, 0], Cells("damage/beetle_2021", band: 2, row: 9)[..4]);
        Assert.Equal([Unflown, 0], [Cells("damage/all_2021", 1, row: 6)[0], Cells("damage/all_2021", 1, row: 7)[0]]);
        Assert.Equal(0, Cells("damage/all_2019", band: 1, row: 0)[0]);

        var cell = surveys.Out.Rows<CellDamage>("WHERE year = 2019 AND agent = 'all'").Single();
        Assert.Equal((400_500, 4_400_500, 1, 100), (cell.X, cell.Y, cell.DamagedShare, cell.CellHa));
        Assert.Equal(-106.161, cell.Longitude, 0.002);
        Assert.Equal(39.749, cell.Latitude, 0.002);
    }

    [Fact]
    public void HistoryRaster_ByHand()
    {
        Assert.Equal([2019, 2020, 2021, -1, 2020], Cells("history/all", band: 1, row: 9)[..5]);
        Assert.Equal([2021, 2021, 2021, -1, 2020], Cells("history/all", band: 2, row: 9)[..5]);
        Assert.Equal([3, 2, 1, 0, 1], Cells("history/all", band: 3, row: 9)[..5]);
        Assert.Equal([1, 2, 3], ((int[])[4, 5, 7]).Select(row => Cells("history/all", band: 4, row)[0]));
    }

    [Fact]
    public void Cubes_OpenInXarrayWithTheirCoordinatesAndSystem() =>
        Assert.All(OtherReaders.Xarray(surveys.Out["cubes/beetle.nc"], surveys.Out["cubes/beetle.zarr"]), cube =>
        {
            Assert.Equal(["year", "y", "x"], cube.Dimensions);
            Assert.Equal([2019, 2020, 2021], cube.Years);
            Assert.Equal((26913, "transverse_mercator", -105), (cube.Epsg, cube.Projection, cube.Meridian));
            Assert.Equal([1, 1, 2.5], cube.DamagedSums);
            Assert.Equal(1.05, cube.AffectedSums[^1], 1e-6);
            Assert.Equal([0, 50, 25], cube.SurveyedSums);
            Assert.Equal([0, 50, 70], cube.UnflownCells);
            Assert.Equal([400_500, 4_400_500, 1], cube.WorstCell);
        });

    [Fact]
    public void SummaryCsv_IsInAcresWithTheChangeAndItsNotes()
    {
        var rows = UserTable.ReadAs("summary", surveys.Out["summary/summary_2021.csv"], "by").Rows.ToList();
        var beetle = rows.Single(row => row.Text("by") == "agent" && row.Text("agent") == "beetle");
        Assert.Equal(250 / Units.HectaresPerAcre, beetle.Number("footprint_acres"), 1e-3);
        Assert.Equal(100 / Units.HectaresPerAcre, beetle.Number("previous_footprint_acres"), 1e-3);
        Assert.Equal(150, beetle.Number("footprint_change_percent"));
        Assert.False(beetle.Boolean("same_ground"));
        Assert.Contains("50% was flown in both", beetle.Text("note"));
        Assert.Contains("the rating method changed", beetle.Text("note"));

        var budworm = rows.Single(row => row.OptionalText("code") == "12040");
        Assert.Equal(-100, budworm.Number("footprint_change_percent"));
        Assert.Null(rows.Single(row => row.OptionalText("code") == "77777").OptionalNumber("footprint_change_percent"));

        UserRow Zone(string name) => rows.First(row => row.OptionalText("name") == name);
        Assert.StartsWith("The flown share of the zone went from 100% to 50%.", Zone("'=1+1").Text("note"));
        Assert.Equal("The zone was not flown in 2021.", Zone("north").Text("note"));
        Assert.True(Zone("Forêt d'État").Boolean("same_ground"));
    }

    [Fact]
    public void SummaryWorkbook_KeepsNamesAsTextAndAreasAsNumbers()
    {
        var path = surveys.Out["summary/summary_2021.xlsx"];
        Assert.Equal(["Agents", "Causes", "Hosts", "Zones", "Notes"], MiniExcel.GetSheetNames(path));
        var zones = MiniExcel.Query(path, useHeaderRow: true, sheetName: "Zones").Cast<IDictionary<string, object>>().ToList();
        Assert.Equal("=1+1", zones[0]["Zone"]);
        Assert.Contains("007", zones.Select(row => row["Zone"]));
        Assert.Equal(100 / Units.HectaresPerAcre, (double)zones[0]["Footprint 2021 (acres)"], 1e-3);

        using var parts = ZipFile.OpenRead(path);
        Assert.All(parts.Entries, part => Assert.DoesNotMatch("<(x:)?f[ >]", new StreamReader(part.Open()).ReadToEnd()));
    }

    [Fact]
    public void NewYear_ComputesOnlyItsOwnSteps_AndRecomputingGivesTheSameFiles()
    {
        using var project = new TestProject();
        File.Delete(project.Config);
        TestFiles.CopyFolder(surveys.Project[""], project[""]);
        string[] files = ["summary/summary_2021.xlsx", "cubes/all.nc", "rasters/damage/all_2021.tif", "rasters/history/all.tif"];
        project.Run("--stages", "grids,summary", "--force", "grids,summary").Succeeded();
        Assert.All(files, file => Assert.Equal(File.ReadAllBytes(surveys.Out[file]), File.ReadAllBytes(project.Out[file])));

        List<string> YearlyWork() =>
        [
            .. from stage in (string[])["transects", "history", "zones", "grids"]
               from unit in Directory.GetDirectories(project.Out[$"units/{stage}"], "*20??")
               from key in Directory.GetDirectories(unit)
               select $"{stage} {Path.GetFileName(unit)} {Path.GetFileName(key)}",
        ];

        var before = YearlyWork();
        project.Survey(2022, new Damage(TestProject.Box(2500, 0, 1000, 1000)));
        project.Run("--stages", "history,zones,grids").Succeeded();
        Assert.Equal(
            ["grids 2022", "history 2022", "transects 2022", "zones 2022", "zones rows_2022"],
            YearlyWork().Except(before).Select(work => work[..work.LastIndexOf(' ')]).Order());
        Assert.Equal(500, project.Out.Scalar<double>("SELECT cumulative_ha FROM damage_cumulative WHERE year = 2022 AND agent = 'all'"), 1e-6);
    }

    private float[] Cells(string raster, int band, int row)
    {
        using var reader = RasterReader.Open(surveys.Out[$"rasters/{raster}.tif"]);
        return reader.Read<float>(new(0, row, reader.Columns, 1), band);
    }

    private void AssertRows(string sql, params string[] expected) => Assert.Equal(
        expected,
        surveys.Out.Query(sql).Select(row => string.Join('|', row.Select(value => value is double number ? Math.Round(number, 3) : value))));
}
