using System.Diagnostics;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Rasters;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Rasters;

/// <summary>The rasters are made by GDAL's own tools, from two bands of 2 by 2 cells over the project's 10 km.</summary>
public sealed class UserRasterTests : IDisposable
{
    private readonly TestProject project = new(Basics + "density: { cell_m: 1000, radius_m: 2000 }\n");

    public UserRasterTests() => project.Survey(2020, new Damage(Box(0, 0, 100, 100)));

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("<UnitType>ft</UnitType>", "", "", 1828.8)]
    [InlineData("<UnitType>m</UnitType>", "", ", unit: Feet", 1828.8)]
    [InlineData("<UnitType>US survey foot</UnitType>", "+6360", "", 1828.8037)]
    [InlineData("", "", ", crs: 'EPSG:26913+6360'", 1828.8037)]
    [InlineData("<UnitType>ft</UnitType><Scale>0.5</Scale><Offset>1000</Offset>", "", "", 1219.2)]
    public void Run_Elevation_IsInMetres(string band, string heights, string settings, double expected)
    {
        Raster(heights, ("6000 6000 6000 6000", band));
        project.Run("--stages", "landscape", "--set", $"risk.elevation={{ path: r.tif{settings} }}").Succeeded();
        Assert.All(Layer("elevation.tif"), height => Assert.Equal(expected, height, 1e-3));
    }

    [Fact]
    public void Run_UnitThatIsNotKnown_IsRefusedWithTheSetting()
    {
        Raster("", ("1 1 1 1", "<UnitType>fathom</UnitType>"));
        project.Run("--stages", "landscape", "--set", "risk.elevation=r.tif").Refused("'fathom'", "`unit` in risk.elevation");
    }

    [Fact]
    public void Run_StandRasterFromAStack_TakesItsOwnBandUnitAndNoData()
    {
        Raster("", ("1 1 1 1", ""), ("100 100 100 -9", "<Description>qmd</Description><UnitType>inches</UnitType><Scale>0.1</Scale>"));
        project.Run("--stages", "landscape", "--set", "risk={ variant: none, stands: { rasters: { diameter_cm: { path: r.tif, band: QMD } } } }").Succeeded();
        var diameters = Layer("diameter_cm.tif");
        Assert.Equal((75, 25), (diameters.Count(value => value == 25.4f), diameters.Count(float.IsNaN)));
    }

    [Fact]
    public void Run_ForestWithTwoBands_SaysWhichOrTakesTheChosenOne()
    {
        Raster("", ("42 0 0 0", "<Description>2001</Description>"), ("4 4 4 -9", "<Description>2021</Description><Scale>10</Scale><Offset>2</Offset>"));
        CliResult Run(string settings) => project.Run("--stages", "transects", "--set", $"forest={{ path: r.tif, cell_m: 100, {settings} }}");
        double Forest() => project.Out.Scalar<double>("SELECT sum(forest_ha) FROM transect");
        long Warnings() => project.Out.Scalar<long>("SELECT count(*) FROM pipeline_warning WHERE message LIKE '%band 1 (2001) was read%'");

        Run("classes: [42]").Succeeded();
        Assert.Equal((2500, 1), (Math.Round(Forest()), Warnings()));
        Run("classes: [0, 42], band: 2021").Succeeded();
        Assert.Equal((7500, 0), (Math.Round(Forest()), Warnings()));
        Run("classes: [7]").Refused("no forest", "`band` in forest");
        Run("classes: [42], band: 3").Refused("no band '3'", "1 (2001), 2 (2021)");
    }

    [Fact]
    public void FactorFrom_ImperialUnits_GivesThePublishedFactors()
    {
        Assert.Equal(2.471054, Measure.PerHectare.FactorFrom("Trees per acre").Value, 6);
        Assert.Equal(0.229568, Measure.BasalArea.FactorFrom("ft²/ac").Value, 6);
        Assert.Equal(1, Measure.BasalArea.FactorFrom("m2 ha-1"));
        Assert.Null(Measure.Years.FactorFrom("m"));
    }

    private float[] Layer(string name)
    {
        using var raster = RasterReader.Open(Directory.GetFiles(project.Out["units/landscape"], name, SearchOption.AllDirectories).Single());
        return raster.Read<float>();
    }

    /// <param name="heights">The vertical part of the coordinate system.</param>
    /// <param name="bands">Each band's cells, with -9 for no data, and what it says of itself in GDAL's VRT.</param>
    private void Raster(string heights, params (string Cells, string Facts)[] bands)
    {
        var xml = "";
        foreach (var (index, (cells, facts)) in bands.Index())
        {
            File.WriteAllText(project[$"{index}.asc"], $"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n{cells}\n");
            xml += $"<VRTRasterBand dataType='Int16'>{facts}<NoDataValue>-9</NoDataValue>"
                + $"<SimpleSource><SourceFilename>{project[$"{index}.asc"]}</SourceFilename></SimpleSource></VRTRasterBand>";
        }

        var place = $"<SRS>EPSG:26913{heights}</SRS><GeoTransform>{West},5000,0,{South + 10_000},0,-5000</GeoTransform>";
        File.WriteAllText(project["r.vrt"], $"<VRTDataset rasterXSize='2' rasterYSize='2'>{place}{xml}</VRTDataset>");
        Adspipe.RunProcess(new ProcessStartInfo("gdal_translate", [project["r.vrt"], project["r.tif"]])).Succeeded();
    }
}
