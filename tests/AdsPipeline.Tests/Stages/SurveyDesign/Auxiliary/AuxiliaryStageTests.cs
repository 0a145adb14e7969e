using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Tests.Stages.SurveyDesign.Planning;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Auxiliary;

/// <summary>The rasters are synthetic.</summary>
public sealed class AuxiliaryStageTests : IDisposable
{
    private const float NoData = -9999;

    private readonly Valley valley = new("sampling: { sizes: [10], replicates: 200 }");

    [Fact]
    public void Run_RasterThatShowsTheDamage_MakesAssistedExactInSimulationPlanAndEstimate()
    {
        valley.Project.Survey(2019, Valley.Uneven());
        valley.Project.Survey(2020, Valley.Uneven());
        Raster("index.tif", Index);
        valley.Run("--stages", "sampling", "--set", "auxiliary=[{ path: index.tif, year: 2020 }, { path: index.tif, year: 2021 }]");

        var simulated = valley.Out.Rows<SamplingSimulation>("WHERE agent = 'all' AND year = 2020").ToDictionary(row => row.Design);
        Assert.InRange(simulated["assisted"].MeanSquaredError, 0, 1e-6 * simulated["recommended"].MeanSquaredError);
        Assert.Equal((2019, "assisted"), valley.Out.Rows<SamplingSkipped>().Select(row => (row.Year, row.Design)).Single());

        Assert.Contains("which only the design `assisted` uses", valley.Plan().Printed.Output);
        Assert.Contains("for want of auxiliary values: 2019.", valley.Plan("--size", "10", "--design", "assisted").Printed.Output);
        valley.Estimate(Valley.Uneven());
        Assert.Equal(600, valley.Stored(2021).Total, 0.01);

        // A raster that comes out after the lines were drawn still corrects the total.
        var late = valley.Plan("--size", "10", "--design", "assisted", "--year", "2022").Printed;
        Assert.Contains("no auxiliary values for 2022", late.Error);
        Assert.Contains("estimated as by `recommended`", valley.Estimate(Valley.Uneven()).Output);
        valley.Run("--set", "auxiliary=[{ path: index.tif, year: 2022 }]");
        Assert.DoesNotContain("recommended", valley.Estimate(Valley.Uneven()).Output);
        Assert.Equal(600, valley.Stored(2022).Total, 0.01);
    }

    [Fact]
    public void Run_CloudsAndUselessRasters_AreFilledOrLeftOutAndReported()
    {
        valley.Project.Survey(2020, Valley.Uneven());
        Raster("cloudy.tif", (km, transect) => transect <= 4 ? NoData : Index(km, transect));
        Raster("clear.tif", Index);
        Raster("flat.tif", (_, _) => 3);
        Raster("blank.tif", (_, _) => NoData);
        var warnings = valley.Run(
            "--set",
            "auxiliary=[{ path: cloudy.tif, year: 2017 }, { path: flat.tif, year: 2018 }, { path: blank.tif, year: 2019 }, "
            + "{ path: cloudy.tif, year: 2020 }, { path: clear.tif, year: 2020 }]").Error;

        Assert.Contains("for 2017 have no data on 17% of the forest", warnings);
        Assert.Contains("for 2018 (flat.tif) is not used, because it has one value", warnings);
        Assert.Contains("for 2019 (blank.tif) is not used, because it has no data", warnings);
        Assert.DoesNotContain("for 2020", warnings);

        // A clouded transect is like the mean one, with 25 ha, and not like one without damage.
        var clouded = valley.Out.Rows<TransectAuxiliary>("WHERE year = 2017 AND transect_id = 1").Single();
        Assert.Equal(0, clouded.SeenShare);
        Assert.Equal(25, clouded.Auxiliary, 1e-3);
        Assert.Equal(40, valley.Out.Rows<TransectAuxiliary>("WHERE year = 2020 AND transect_id = 1").Single().Auxiliary, 1e-3);
    }

    [Fact]
    public void Plan_PlainTableWithNextYearsAuxiliaryValues_UsesThem()
    {
        using var table = new PlainTable();
        static int Hectares(int id) => id * id % 17;
        var ids = Enumerable.Range(1, 40).ToList();
        var ahead = ids.Select(id => $"2021,{id},,{Hectares(id)}");
        File.WriteAllLines(table.Path, ["year,transect_id,footprint_ha,auxiliary", .. ids.Select(id => $"2020,{id},5,"), .. ahead]);
        File.WriteAllLines(table["flown.csv"], ["transect_id,footprint_ha", .. ids.Select(id => $"{id},{3 * Hectares(id)}")]);

        Assert.Equal(2021, table.Planned("--size", "10", "--design", "assisted").Summary.Year);
        table.Estimate(2021, "--table", table["flown.csv"]).Succeeded();
        Assert.Equal(3.0 * ids.Sum(Hectares), table.Out.Scalar<double>("SELECT total_ha FROM survey_estimate"), 1e-6);
    }

    public void Dispose() => valley.Dispose();

    /// <summary>The damaged share of <see cref="Valley.Uneven"/>, on a negative background, with a fire outside the forest.</summary>
    private static float Index(int km, int transect) => km switch
    {
        12 => -5 + ((1 + (transect * 7 % 4)) / 10f),
        35 => transect,
        _ => -5,
    };

    private void Raster(string name, Func<int, int, float> valueAt)
    {
        var grid = new Grid(TestProject.West, TestProject.South + (1000 * Valley.Transects), 1000, 40, Valley.Transects);
        float[] values = [.. Enumerable.Range(0, grid.All.Count).Select(cell => valueAt(cell % 40, Valley.Transects - (cell / 40)))];
        GeoTiff.Write<float>(valley.Project[name], grid, TestProject.Crs, new RasterBand("index"), values, NoData);
    }
}
