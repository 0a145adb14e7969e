using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>Data at the edge of what the statistics can take, through every stage.</summary>
public sealed class DegenerateDataTests
{
    private const string Quick = "sampling: { replicates: 50, sizes: [4, 30] }\nhotspots: { randomizations: 9, alpha: 0.1 }\n";

    [Fact]
    public void Run_ConstantSeriesAndTinyOrHalfOutsidePolygons_KeepsWeightAndGivesNull()
    {
        using var project = new TestProject(Basics + Quick + "density: { radius_m: 1000, cell_m: 100 }");
        project.Survey(2020, new Damage(Box(5000, 0, 100, 10_000)));
        project.Survey(2021, new Damage(Box(5010, 5010, 10, 10)));
        project.Survey(2022, new Damage(Box(-200, 5000, 400, 100)));
        project.Run().Succeeded();

        // A cell is a hectare, so a surface's sum is its weight.
        Assert.Equal(0.01, SurfaceSum(project, 2021), 1e-5);
        Assert.Equal(
            [4.0, 2.0], project.Out.Query("SELECT footprint_ha, in_frame_ha FROM damage_total WHERE year = 2022 AND agent = 'all'")[0]);
        Assert.InRange(SurfaceSum(project, 2022), 1.99, 4.01);

        Assert.Equal(
            [null, null], project.Out.Query("SELECT moran_i, runs_z FROM transect_pattern WHERE year = 2020 AND agent = 'all'")[0]);
        Assert.Equal(0, project.Out.Scalar<double>("SELECT max(mean_estimated_variance) FROM sampling_simulation WHERE year = 2020"), 1e-9);
        Assert.Equal(0, project.Out.Scalar<long>("SELECT count(*) FROM sampling_simulation WHERE sample_size > 10"));
        Assert.NotEmpty(project.Out.Query("FROM sampling_skipped WHERE sample_size = 30 AND reason <> ''"));
        AssertAllFinite(project.Out);
    }

    [Fact]
    public void Run_OneTransect_SkipsWhatNeedsMoreAndSaysWhy()
    {
        using var project = new TestProject(Basics.Replace("count: 10", "count: 1") + Quick);
        project.Survey(2020, new Damage(Box(5000, 100, 100, 100)));
        project.Run().Succeeded();

        Assert.Equal(1, project.Out.Scalar<double>("SELECT footprint_ha FROM transect_damage WHERE agent = 'all'"), 1e-9);
        Assert.Equal(0, project.Out.Scalar<long>("SELECT count(moran_i) FROM transect_pattern"));
        Assert.Empty(project.Out.Query("FROM sampling_simulation"));
        Assert.NotEmpty(project.Out.Query("FROM sampling_skipped WHERE reason <> ''"));
        AssertAllFinite(project.Out);
    }

    private static double SurfaceSum(TestProject project, int year)
    {
        using var raster = RasterReader.Open(project.Out[$"rasters/density/all_{year}.tif"]);
        return raster.Read<double>().Where(value => value > 0).Sum();
    }

    private static void AssertAllFinite(Results results)
    {
        var columns = results.Query("SELECT table_name, column_name FROM duckdb_columns() WHERE data_type = 'DOUBLE' AND NOT internal");
        Assert.Empty(results.Query(string.Join(
            " UNION ALL ", columns.Select(row => $"SELECT '{row[0]}.{row[1]}' FROM \"{row[0]}\" WHERE NOT isfinite(\"{row[1]}\")"))));
    }
}
