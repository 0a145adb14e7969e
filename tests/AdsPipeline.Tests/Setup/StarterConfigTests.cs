using AdsPipeline.Model.Agents;
using AdsPipeline.Setup;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestFiles;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Setup;

public sealed class StarterConfigTests : IDisposable
{
    private readonly TestProject project = new();

    public StarterConfigTests() => File.Delete(project.Config);

    private string Yaml => File.ReadAllText(project.Config);

    public void Dispose() => project.Dispose();

    [Fact]
    public void Init_SurveysWithoutAKnownAgentField_ReadsThemAllAndSaysWhatItAssumed()
    {
        project.Survey(2018, new Damage(Box(0, 0, 100, 100)));
        Write("north_2019.gpkg", ["NOTES"], (Box(0, 0, 100, 200), ["windy"]));
        Write("western_spruce_budworm_2020.gpkg", ["NOTES"], (Box(0, 0, 100, 300), ["calm"]));
        Write("crew_b.gpkg", ["YEAR", "BUG"], (Box(0, 0, 100, 400), [2021, "spruce beetle"]));

        var warnings = Init().Error;
        Assert.Contains("north_2019.gpkg has no agent field, so it is read as damage by an unknown agent", warnings);
        Assert.Contains("by western spruce budworm, going by its name", warnings);
        Assert.Contains("the field BUG is taken for the agent", warnings);
        project.Run("--stages", "ingest").Succeeded();
        Assert.Equal(
            [[2018, "11006", 1.0], [2019, "90000", 2.0], [2020, "12040", 3.0], [2021, "11009", 4.0]],
            project.Out.Query("SELECT year, dca_code, round(area_ha, 1) FROM damage_observation ORDER BY 1"));
    }

    [Fact]
    public void Init_NeitherYearNorAgentFieldKnown_LeavesOneLineToUncomment()
    {
        Write("a.gpkg", ["WHEN_SEEN", "BUG"], (Box(0, 0, 100, 100), [2019, 11009]), (Box(0, 0, 100, 200), [2020, 11009]));
        Assert.Contains("a.gpkg needs `fields.year`", Init().Error);
        project.Configure(Yaml.Replace("# year: WHEN_SEEN", "year: WHEN_SEEN", StringComparison.Ordinal));
        project.Run("--stages", "ingest").Succeeded();
        Assert.Equal([[2019, "11009"], [2020, "11009"]], project.Out.Query("SELECT year, dca_code FROM damage_observation ORDER BY 1"));
    }

    [Fact]
    public void Init_ManySmallSpotsAndOneLargePatch_RanksAgentsByArea()
    {
        int[] lesser = [11002, 11003, 11006, 11007, 11009, 11019, 11029];
        var spots = lesser.SelectMany((code, rank) => Enumerable.Repeat(new Damage(Box(0, 0, 10, 70 - (10 * rank)), Dca: code), 3));
        project.Survey(2020, [.. spots, new Damage(Box(0, 0, 1000, 1000), Dca: 11050)]);
        Init();
        var agents = Yaml.Split("agents:\n")[1].Split("\n\n")[0].Split('\n');
        Assert.Equal("  fir_engraver: { dca: [11050] }  # its polygons add up to 100 ha", agents[0]);
        Assert.StartsWith("  western_pine_beetle:", agents[1]);
        Assert.DoesNotContain("11029", Yaml);
    }

    [Fact]
    public void Init_OtherLayers_BecomeZonesFlownAreasOrCommentsAndNeverDamage()
    {
        project.Survey(2020, new Damage(Box(0, 0, 200, 100)));
        Write("tl_2020_us_county.gpkg", ["STATE_NAME", "GEOID", "COUNTY"],
            (Box(0, 0, 50, 500), ["Utah", "01", "West"]), (Box(50, 0, 500, 500), ["Utah", "02", "East"]));
        Write("perims.gpkg", ["FIRE_NAME", "YEAR", "CAUSE"],
            (Box(0, 0, 100, 100), ["Big", 2001, "lightning"]), (Box(900, 0, 9, 9), ["Small", 2002, "human"]));
        Write("flown_2020.gpkg", ["NOTES"], (Box(0, 0, 600, 600), ["clear"]));
        Write("plots.gpkg", ["plot"], (Point(5, 5), ["A1"]));
        File.WriteAllText(project["broken\nseed: x.zip"], "not a zip");

        Assert.Contains("left out broken", Init().Error);
        Assert.Contains("  # plots: { path: plots.gpkg, name_field: plot, buffer_m: 100 }  # 1 point", Yaml);
        Assert.Contains("surveyed:\n  - path: flown_2020.gpkg", Yaml);
        Assert.Contains("#   broken seed: x.zip", Yaml);
        project.Run("--stages", "zones").Succeeded();
        Assert.Equal(
            [["perims", "Big", 1.0], ["perims", "Small", 0.0], ["tl_2020_us_county", "East", 1.5], ["tl_2020_us_county", "West", 0.5]],
            project.Out.Query("SELECT zone_layer, zone_name, round(footprint_ha, 1) FROM zone_damage WHERE agent = 'all' ORDER BY ALL"));
    }

    [SharedFact]
    public void Init_Malheur_FindsItsSurveysZonesAndWorstAgent()
    {
        Adspipe.Run("init", project[""], SharedFolder.File("data/malheur")).Succeeded();
        Assert.Matches(@"damage:\n  - path: \S+ads_\*\.zip  # [\d,]+ features, 1994-2008\n\n", Yaml);
        Assert.Matches(@"\n  counties: \{ path: \S+counties.gpkg, name_field: name \}  # 5 polygons\n", Yaml);
        Assert.Matches(@"\n  fires: \{ path: \S+fires.gpkg, name_field: fire \}  # 22 polygons\n", Yaml);
        Assert.Matches(@"# study_area: \S+boundary.gpkg", Yaml);
    }

    [Fact]
    public void Init_EachRegion_WritesAValidConfigurationWithNamedAgents()
    {
        foreach (var region in Region.All)
        {
            var folder = project[region.Spellings[0]];
            Adspipe.Run("init", folder, "--region", region.Spellings[0]).Succeeded();
            Assert.Contains(region.Url, StageList.Standard.Load(folder).ToJson());
            Assert.All(region.Agents, code => Assert.NotNull(CodeBook.BuiltIn.Agents.NameOf(code)));
        }

        Adspipe.Run("init", project["seven"], "--region", "7").Refused("Choose from 1, 2, 3, 4, 5, 6, 8, 9, 10, hawaii, bc");
    }

    [SharedFact]
    public void Init_Region_RunsOnAFileOfThatRegion()
    {
        Adspipe.Run("init", project[""], "--region", "5").Succeeded();
        var copy = SharedFolder.File("data/california/CONUS_Region5_2020.gdb.zip");
        project.Configure(Yaml.Replace($"url: {Region.Named("5").Url}", $"path: {copy}", StringComparison.Ordinal));
        Assert.DoesNotContain("\n  - url:", Yaml);
        project.Run("--stages", "transects").Succeeded();
        Assert.Equal([[true]], project.Out.Query("SELECT footprint_ha > 0 FROM damage_total WHERE agent = 'fir_engraver'"));
    }

    [Theory]
    [InlineData("R6", "6")]
    [InlineData("Region 06", "6")]
    [InlineData("pacific-northwest", "6")]
    [InlineData("r10", "10")]
    [InlineData("British Columbia", "bc")]
    [InlineData("BC", "bc")]
    public void Named_AsPeopleWriteIt_FindsTheRegion(string typed, string key) => Assert.Equal(key, Region.Named(typed).Spellings[0]);

    private CliResult Init() => Adspipe.Run("init", project[""]).Succeeded();

    private void Write(string name, string[] fields, params (NetTopologySuite.Geometries.Geometry Shape, object[] Values)[] rows) =>
        Vector(project[name], Crs, fields, rows);
}
