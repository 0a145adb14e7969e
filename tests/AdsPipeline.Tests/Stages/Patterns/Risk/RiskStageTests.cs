using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Landscape;
using AdsPipeline.Stages.Patterns.Risk;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Patterns.Risk;

public sealed class RiskStageTests : IDisposable
{
    private const string Modelled = TestProject.Basics + "risk:\n  agent: beetle\n  stands:\n    path: stands.gpkg\n";

    private static readonly Grid Kilometres = new(TestProject.West, TestProject.South + 10_000, 1000, 10, 10);

    private readonly TestProject project = new(Modelled);

    public RiskStageTests()
    {
        // Bands 2 km wide from the west: mature pine, young pine, spruce, pine of unknown diameter, and no inventory.
        object[][] stands =
        [
            [80.0, 100.0, 24.0, 700.0, 40.0, 20.0],
            [90.0, 30.0, null, null, 5.0, 0.0],
            [0.0, 150.0, 30.0, 900.0, 30.0, 0.0],
            [60.0, 100.0, -1.0, 1000.0, 30.0, 15.0],
        ];
        string[] fields = ["pine_percent", "age", "diameter_cm", "STEMS", "BA", "BA_PINE"];
        project.Layer(
            "stands.gpkg",
            [.. fields.Select(name => new VectorField(name, typeof(double)))],
            stands.Select((values, band) => (TestProject.Box(band * 2000, 0, 2000, 10_000), values)));
        project.Survey(2020, new Damage(TestProject.Point(100, 100), Trees: 1000));
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public void Run_WritesEachSurfaceFromTheYearBefore()
    {
        // 400 trees over the four cells around (1000, 9000), and another agent that must not count.
        project.Survey(2021, new(TestProject.Box(800, 8800, 400, 400), Trees: 400), new(TestProject.Point(100, 100), 11009, 5000));
        var run = Run().Succeeded();

        Assert.Equal([64, 0, 0, float.NaN, float.NaN],
            Enumerable.Range(0, 5).Select(band => At("susceptibility", 2020, (band * 2000) + 100, 100)));
        Assert.False(File.Exists(project.Out["rasters/risk/beetle_2020.tif"]));
        Assert.Equal(0.803 - 0.163, At("pressure", 2021, 100, 1100), 1e-6);
        Assert.Equal(Equation4(64, 0.64), At("risk", 2021, 100, 1100), 1e-4);
        Assert.Equal(Equation4(64, 1), At("risk", 2022, 900, 8900), 1e-4);
        Assert.Equal(0.582 - (0.123 * 2), At("pressure", 2022, 900, 6900), 1e-6);
        Assert.Equal(Equation4(64, 0.05), At("risk", 2022, 100, 100), 1e-4);

        var rows = project.Out.Rows<RiskSummary>("ORDER BY year");
        Assert.Equal([RiskBasis.Susceptibility, RiskBasis.ModelledRisk, RiskBasis.ModelledRisk], rows.Select(row => row.ConditionedOn));
        Assert.Equal([null, 1000, 400], rows.Select(row => row.InfestedTrees));
        Assert.All(rows, row => Assert.Equal((2000, 2000, false), (row.AtRiskHa, row.UnknownHa, row.LocationFactor)));
        Assert.Contains("The year before has no survey", rows[0].Note);
        Assert.Contains("2,000 ha that may be susceptible lack diameter_cm", run.Error + run.Output);

        project.Survey(2022, new Damage(TestProject.Point(100, 100), 11009));
        Run().Succeeded();
        Assert.Equal(1, project.Out.Scalar<int>("SELECT units_run FROM pipeline_stage_run WHERE stage = 'risk' AND run_id = 2"));
        Assert.Contains("at its floor everywhere", project.Out.Rows<RiskSummary>("WHERE year = 2023").Single().Note);
    }

    [Fact]
    public void Run_BasalAreaVariantAgesTheStands()
    {
        project.Configure(Modelled + "    year: 1961\n    fields: { stems_per_ha: STEMS, basal_area: BA, pine_basal_area: BA_PINE }");
        Run().Succeeded();
        Assert.Equal(RiskVariant.BasalArea, project.Out.Rows<RiskSummary>()[0].Variant);
        Assert.Equal(50 * 0.9 * (1 - (0.7 * Math.Sqrt(0.2))), At("susceptibility", 2021, 100, 100), 1e-4);
        Assert.Equal(0, At("susceptibility", 2021, 2100, 100));
    }

    [Fact]
    public void Run_TakesAttributesFromRastersAndAssumptions()
    {
        Raster("age.tif", cell => cell % 10 < 5 ? 60 : -9999);
        Raster("pine.tif", cell => cell % 10 < 7 ? 50 : -9999);
        Raster("dem.tif", _ => 3000);
        project.Configure(TestProject.Basics + """
            risk:
              agent: beetle
              location_factor: true
              elevation: dem.tif
              stands: { rasters: { age: age.tif, pine_percent: pine.tif }, assume: { diameter_cm: 30, age: 100 } }
            """);
        Run().Succeeded();
        var (longitude, latitude) =
            Reprojection.Between(TestProject.Crs, Crs.Wgs84).Apply(TestProject.West + 5100, TestProject.South + 100);
        var location = 1 / (0.9 + (0.1 * Math.Exp(-0.8 * ((24.4 * -longitude) - (121.9 * latitude) - 3000 + 4545.11) / 250)));
        Assert.Equal(50 * location, At("susceptibility", 2020, 5100, 100), 1e-4);
        Assert.Equal(50 * 0.4 * location, At("susceptibility", 2020, 4900, 100), 0.02);
        Assert.Equal(float.NaN, At("susceptibility", 2020, 7100, 100));
        Assert.Contains("Assumed where unknown: diameter_cm 30, age 100", project.Out.Rows<RiskSummary>()[0].Note);
    }

    [Fact]
    public void Run_RecordsWhatThePressureCouldNotKnow()
    {
        project.Survey(2020, new Damage(TestProject.Box(0, 0, 1000, 1000)));
        project.Polygons("flown.gpkg", TestProject.Box(0, 0, 10_000, 2500));
        project.Configure(Modelled + "surveyed: [{ path: flown.gpkg, year: 2020 }]");
        Run().Succeeded();
        var row = project.Out.Rows<RiskSummary>("WHERE year = 2021").Single();
        Assert.Equal((null, 1, 0.75), (row.InfestedTrees, row.FeaturesWithoutCount, row.UnflownShare));
        Assert.Contains("risk.trees_per_ha", row.Note);
        Assert.Equal(0.582, At("pressure", 2021, 100, 100), 1e-6);

        Run("--set", "risk.trees_per_ha=10").Succeeded();
        Assert.Equal(1, At("pressure", 2021, 100, 100));
    }

    [Fact]
    public void Run_PressureCrossesBlocksAndComesFromBeyondTheGrid()
    {
        // The first block ends 204.8 km east of the corner.
        project.Survey(2020, new(TestProject.Point(204_700, 100), Trees: 1000), new(TestProject.Point(-900, 100), Trees: 1));
        Run("--set", "transects.length_m=220000").Succeeded();
        Assert.Equal(0.803 - 0.163, At("pressure", 2021, 205_700, 100), 1e-6);
        Assert.Equal(0.582 - 0.123, At("pressure", 2021, 100, 100), 1e-6);
    }

    [Fact]
    public void Run_RiskThatIsZeroEverywhereFallsBack()
    {
        project.Survey(2020, new Damage(TestProject.Point(100, 100), 11009));
        Run("--set", "risk.pressure_floor=0").Succeeded();
        Assert.Equal(RiskBasis.Susceptibility, project.Out.Rows<RiskSummary>("WHERE year = 2021").Single().ConditionedOn);

        var run = Run("--set", "risk.stands.filter=age < 40").Succeeded();
        Assert.All(project.Out.Rows<RiskSummary>(), row => Assert.Equal(RiskBasis.None, row.ConditionedOn));
        Assert.Contains("No stand is susceptible", run.Error + run.Output);
    }

    [Fact]
    public void Run_SuppliedRasterServesItsAgentAndYear()
    {
        Raster("usual.tif", cell => cell % 10);
        Raster("zero.tif", _ => 0);
        project.Configure(Modelled + "  rasters: [{ agent: all, path: usual.tif }, { agent: all, path: zero.tif, year: 2020 }]");
        var run = Run().Succeeded();
        Assert.Equal(7, At("risk", 2021, 7500, 100, "all"));
        Assert.Equal(
            [(RiskBasis.None, 0, null), (RiskBasis.SuppliedRaster, 9000, 5)],
            project.Out.Rows<RiskSummary>("WHERE agent = 'all' ORDER BY year")
                .Select(row => (row.ConditionedOn, row.AtRiskHa, row.MeanRisk)));
        Assert.Contains("zero.tif: the risk is zero or missing", run.Error + run.Output);

        Raster("usual.tif", _ => -1);
        Run().Refused("usual.tif", "cannot be -1");
    }

    [Theory]
    [InlineData("risk.agent=mpb", "no agent is named 'mpb'")]
    [InlineData("risk.variant=basal_area", "stems_per_ha (VRI_LIVE_STEMS_PER_HA in VRI)")]
    [InlineData("risk.location_factor=true", "needs elevation")]
    [InlineData("risk.stands.fields.age=YEARS", "has no field 'YEARS'")]
    [InlineData("risk.stands.assume.diameter=20", "Did you mean 'diameter_cm'?")]
    [InlineData("risk.rasters=[{agent: all, path: stands.gpkg}, {agent: all, path: stands.gpkg}]", "a second raster for all")]
    [InlineData("risk.elevation=feet.tif", "is not an elevation in metres")]
    public void Run_NamesWhatIsWrong(string setting, string phrase)
    {
        Raster("feet.tif", _ => 10_500);
        Run("--set", setting).Refused(phrase);
    }

    [SharedFact]
    public void Run_RatesBritishColumbiasInventory()
    {
        ConfigureBritishColumbia("stands_vri.zip", 887_200, 598_600, 31);
        Run().Refused("the stands are in British Columbia", "risk.elevation");
        Run("--set", "risk.location_factor=false").Succeeded();
        // From gdal_rasterize on the same cells, with the tables applied in SQL.
        var row = project.Out.Rows<RiskSummary>("ORDER BY year")[0];
        Assert.Equal((RiskVariant.PercentPine, 43), (row.Variant, row.CellsAtRisk));
        Assert.Equal(7.13507, row.MeanSusceptibility.Value, 1e-4);
    }

    [SharedFact]
    public void Run_NamesWhatAThinInventoryLacksUntilItIsAssumed()
    {
        ConfigureBritishColumbia("stands_pine.zip", 1_112_000, 1_120_800, 5);
        Run().Refused("pine_percent", "diameter_cm");
        Run("--set", "risk.location_factor=false", "--set", "risk.stands.assume={species_percent: 80, diameter_cm: 24}").Succeeded();
        var row = project.Out.Rows<RiskSummary>("ORDER BY year")[0];
        Assert.Equal(275, row.CellsAtRisk);
        Assert.Equal(62.59588, row.MeanSusceptibility.Value, 1e-4);
    }

    private static double Equation4(double s, double b) =>
        2.74 * Math.Pow(s, 1.77) * Math.Exp(-0.0177 * s) * Math.Pow(b, 2.78) * Math.Exp(-2.78 * b);

    private void ConfigureBritishColumbia(string stands, int west, int south, int kilometres) => project.Configure($$"""
        crs: EPSG:3005
        damage: [{ path: '{{SharedFolder.File("data/british-columbia/overview_survey.geojson")}}', years: 2024 }]
        transects: { southwest: [{{west}}, {{south}}], width_m: 1000, length_m: {{kilometres}}000, count: {{kilometres}} }
        risk: { stands: { path: '{{SharedFolder.File($"data/british-columbia/{stands}")}}' } }
        """);

    private CliResult Run(params string[] options) => project.Run(["--stages", "risk", .. options]);

    private void Raster(string name, Func<int, float> value) =>
        GeoTiff.Write<float>(
            project[name], Kilometres, TestProject.Crs, new("synthetic"), [.. Enumerable.Range(0, 100).Select(value)], -9999);

    private float At(string kind, int year, double x, double y, string agent = "beetle")
    {
        using var raster = RasterReader.Open(project.Out[$"rasters/{kind}/{agent}_{year}.tif"]);
        return raster.Read<float>(
            new CellWindow(raster.Grid.ColumnOf(TestProject.West + x), raster.Grid.RowOf(TestProject.South + y), 1, 1))[0];
    }
}
