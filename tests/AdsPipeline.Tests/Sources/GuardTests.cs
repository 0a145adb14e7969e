using System.Buffers.Binary;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Sources;

/// <summary>The limits and guards of docs/limits.md. Every file and address that a bad input points at is the test's own.</summary>
public sealed class GuardTests : IDisposable
{
    private readonly TestProject project = new(Basics.Replace("damage_*.gpkg", "damage*"));

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("../../../../../escaped.shp")]
    [InlineData("a\\..\\..\\escaped.shp")]
    [InlineData("ROOT/escaped.shp")]
    public void Run_ArchiveEntryOutsideItsFolder_IsRefused(string name)
    {
        project.Zip("damage.zip", Text(name.Replace("ROOT", project[""]), "x"));
        project.Run().Refused("points outside");
        Assert.Empty(Directory.GetFiles(project[""], "escaped*", SearchOption.AllDirectories));
    }

    [Fact]
    public void Run_ArchivePastALimit_IsRefused()
    {
        project.Zip("damage.zip", ("a.shp", new byte[80 << 20]));
        project.Run().Refused("would expand to 84 MB");
        project.Zip("damage.zip", ("b.zip", Zip(("c.zip", Zip(Hectare("a.shp", 2020))))));
        project.Run().Refused("archives inside one another");
        project.Zip("damage.zip", Text(new string('a', 300), ""));
        project.Run().Refused("too long");
        project.Zip("damage.zip", Enumerable.Range(0, ArchiveExtraction.MaxEntries + 1).Select(i => Text($"{i}", "")));
        project.Run().Refused("100,001 files");
    }

    [Fact]
    public void Run_ArchiveThatUnderstatesItsSize_IsRefused()
    {
        var zip = Zip(("a.shp", new byte[1 << 20]));
        const int SizeInDirectoryRecord = 24;
        BinaryPrimitives.WriteInt32LittleEndian(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + SizeInDirectoryRecord), 10);
        File.WriteAllBytes(project["damage.zip"], zip);
        project.Run().Refused("not a whole zip");
    }

    [Theory]
    [InlineData("transects.count=100001", "at most 100000")]
    [InlineData("transects={ width_m: 1, length_m: 10, southwest: [400000, 4000000] }", "transects, and the limit is 100,000")]
    [InlineData("density={ cell_m: 0.1, radius_m: 10 }", "limit")]
    public void Run_TooManyTransectsOrCells_IsRefused(string setting, string expected)
    {
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));
        project.Run("--stages", "density", "--set", setting).Refused(expected);
    }

    [Fact]
    public void Convert_TooManyVertices_IsRefused()
    {
        project.Survey(2020, new Damage(Box(0, 0, 100, 100)));
        using var source = new OpenSource(SourceFile.Named(project["damage_2020.gpkg"], new SurveySource()));
        var layer = SurveyLayer.Of(source, isSurveyed: false)[0];
        var converter = new FeatureConverter(source.File, layer, TestProject.Crs, "");
        var huge = layer.Read().First() with { Wkb = new byte[(FeatureConverter.MaxVertices + 1) * 16] };
        Assert.Contains(
            "5,000,000 vertices", Assert.Throws<InputException>(() => converter.Convert(huge)).Message);
    }

    [Fact]
    public void Run_VectorFileThatNamesAnother_OpensNeitherFileNorAddress()
    {
        using var server = new LoopbackServer();
        project.Survey("other.gpkg", [new Damage(Box(0, 0, 100, 100), Year: 2020)]);
        foreach (var target in new[] { project["other.gpkg"], $"/vsicurl/{server.Url("/other.gpkg")}" })
        {
            File.WriteAllText(
                project["damage.geojson"],
                $"<OGRVRTDataSource><OGRVRTLayer name='other'><SrcDataSource>{target}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>");
            project.Run().Refused("damage.geojson: cannot be read");
        }

        File.WriteAllText(project["damage.geojson"], $$$"""
            {"type": "FeatureCollection", "crs": {"type": "link", "properties": {"href": "{{{server.Url("/crs")}}}", "type": "ogcwkt"}},
             "features": [{"type": "Feature", "properties": {"DCA": 1}, "geometry": {"type": "Point", "coordinates": [-105, 40]}}]}
            """);
        project.Run().Refused("Set `year`");
        Assert.Empty(server.Requests);
    }

    [Fact]
    public void Resample_RasterWhoseMaskNamesAnotherFile_DoesNotReadIt()
    {
        var grid = new Grid(West, South + 200, 100, 2, 2);
        GeoTiff.Write<byte>(project["cover.tif"], grid, TestProject.Crs, new RasterBand("cover"), [41, 41, 41, 41]);
        GeoTiff.Write<byte>(project["other.tif"], grid, TestProject.Crs, new RasterBand("other"), [255, 0, 0, 255]);
        var virtualRaster = $"""
            <VRTDataset rasterXSize="2" rasterYSize="2"><Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2</MDI></Metadata>
            <VRTRasterBand dataType="Byte" band="1"><SimpleSource><SourceFilename>{project["other.tif"]}</SourceFilename></SimpleSource>
            </VRTRasterBand></VRTDataset>
            """;
        File.WriteAllText(project["cover.tif.msk"], virtualRaster);
        File.WriteAllText(project["disguised.tif"], virtualRaster);

        Assert.Throws<InputException>(() => RasterReader.Open(project["disguised.tif"]));
        using var raster = RasterReader.Open(project["cover.tif"]);
        Assert.Equal([41f, 41, 41, 41], raster.Resample(grid, TestProject.Crs, Resampling.Near));
    }

    [Fact]
    public void Run_NamesThatLookLikeCode_StayText()
    {
        string[] agents = ["x'); DROP TABLE transect; --", "../../up", "=1+1,\"a\"", "CON"];
        const string Identifier = "'; \"a\",\n<b>";
        project.Configure(Basics.Replace("damage_*.gpkg", "\"*.gpkg\"")
            .Replace("  beetle: { dca: [11006] }", string.Join('\n', agents.Select(name => $"  {Json.Write(name)}: {{ dca: 1 }}"))));
        Vector(project["it's [a] b.gpkg"], TestProject.Crs, ["YEAR", "DCA", "FEATURE_ID"], (Box(0, 0, 100, 100), [2020, 1, Identifier]));
        var results = new Results(project["o'ut; [1]"]);
        project.Run("--stages", "transects,density", "--output", results.Folder).Succeeded();

        Assert.Equal(
            agents, results.Query("SELECT agent FROM damage_total WHERE agent <> 'all' AND footprint_ha = 1").Select(row => row[0]));
        Assert.Equal(5, Directory.GetFiles(results["rasters/density"], "*.tif").Length);
        Assert.Equal(
            "feature_id\n\"'; \"\"a\"\",\n<b>\"\n",
            Adspipe.Run("query", "SELECT feature_id FROM damage_observation", "--output", results.Folder, "--format", "csv").Output);
    }
}
