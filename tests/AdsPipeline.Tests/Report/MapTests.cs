using System.Text.RegularExpressions;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Report.PageText;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Report;

/// <summary>The maps in a browser. Each test also fails on any console message or request: see <see cref="ReportTab"/>.</summary>
[Collection(Chromium.Collection)]
public sealed class MapTests(Chromium chromium)
{
    private const string Beetle = "mountain_pine_beetle";

    /// <summary>One transparent pixel.</summary>
    private const string Tile = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNgYGBgAAAABQABeqhXUAAAAABJRU5ErkJggg==";

    [Fact]
    public async Task SmallProject_ShowsItsPolygonsZonesAndBaseMap()
    {
        using var server = new LoopbackServer();
        server.Next(_ => new Reply(200, Convert.FromBase64String(Tile), "Content-Type: image/png"), times: 500);
        using var project = new TestProject(Basics + $$"""
            zones: { counties: { path: counties.gpkg } }
            sampling: { replicates: 20, sizes: [5] }
            report: { base_map: { url: "http://{{server.Authority}}/{z}/{x}/{y}.png", attribution: "<b>Test tiles</b>" } }
            """);
        VectorField[] fields =
        [
            new("SURVEY_YEAR", typeof(int)), new("DCA_CODE", typeof(int)), new("HOST_CODE", typeof(int)),
            new("PERCENT_AFFECTED_CODE", typeof(int)),
        ];
        var ring = Box(1000, 1000, 3000, 3000).Difference(Box(2000, 2000, 1000, 1000));
        project.Layer("damage_2021.gpkg", fields, [(ring, [2021, 11006, 108, 4]), (Box(7000, 7000, 500, 200), [2021, 99, null, null])]);
        project.Survey(2020, new Damage(Box(6000, 1000, 1000, 1000)), new Damage(Point(6500, 1500), Dca: 11009, Trees: 7));
        project.Layer("counties.gpkg", [new("name", typeof(string))], [(Box(0, 0, 5000, 10_000), ["West"]), (Box(5000, 0, 5000, 10_000), ["East"])]);
        project.Run().Succeeded();
        await using var tab = await chromium.OpenAsync(project.Out);

        var details = await tab.ClickAtAsync("map-damage", West + 1500, South + 1500);
        Assert.Matches("(?i)Year 2021 Area 800 ha Agent mountain pine beetle Host lodgepole pine Severity About 40% affected", details);
        Assert.Contains("West Zone of Counties Damage 800 ha in 2021", details);
        var (longitude, latitude) = Reprojection.Between(TestProject.Crs, AdsPipeline.Geo.Gdal.Crs.Wgs84).Apply(West + 1500, South + 1500);
        Assert.Equal(latitude, Number(Find(details, @"([\d.]+)°N")), 0.0002);
        Assert.Equal(-longitude, Number(Find(details, @"([\d.]+)°W")), 0.0002);
        Assert.True(await tab.IsPaintedAtCentreAsync("map-damage"));

        Assert.DoesNotContain("Agent", await tab.ClickAtAsync("map-damage", West + 2500, South + 2500));
        Assert.False(await tab.IsPaintedAtCentreAsync("map-damage"));
        Assert.Contains("Area 10 ha Agent Code 99 Host Not recorded Severity Not rated", await tab.ClickAtAsync("map-damage", West + 7100, South + 7100));
        Assert.DoesNotContain("simplified", await tab.TextAsync("#map-damage .note"));

        await tab.Page.FocusAsync("#year-slider");
        await tab.Page.Keyboard.PressAsync("ArrowLeft");
        await tab.SettleAsync();
        Assert.Equal("2020", await tab.Page.EvaluateExpressionAsync<string>("document.getElementById('year').value"));
        Assert.Matches("Area None given.*Trees 7.*Year 2020 Area 100 ha|Year 2020 Area 100 ha.*Area None given.*Trees 7",
            await tab.ClickAtAsync("map-damage", West + 6500, South + 1500));
        Assert.DoesNotContain("Agent", await tab.ClickAtAsync("map-damage", West + 1500, South + 1500));

        Assert.Empty(server.Requests);
        tab.Allow(server.Url("/"));
        var first = tab.Page.WaitForResponseAsync(response => response.Url.Contains(server.Authority));
        await tab.ToggleAsync("show-base");
        await first;

        // The tiles asked for lie around the map's centre, by the usual formula of Web Mercator.
        var tile = Regex.Match(server.Requests[0].Target, @"/(\d+)/(\d+)/(\d+)").Groups;
        var across = Math.Pow(2, Number(tile[1].Value));
        Assert.InRange(across, 1 << 13, 1 << 16);
        Assert.Equal(across * (longitude + 180) / 360, Number(tile[2].Value) + 0.5, 4.0);
        Assert.Equal(across * (1 - (Math.Asinh(Math.Tan(double.DegreesToRadians(latitude))) / Math.PI)) / 2, Number(tile[3].Value) + 0.5, 4.0);
        Assert.Contains("<b>Test tiles</b>", await tab.TextAsync("#map-damage .note"));
    }

    [Theory]
    [InlineData("ftp://tiles.example.org/{z}/{x}/{y}.png", "must start with http")]
    [InlineData("https://{s}.example.org/{z}/{x}/{y}.png", "one server's name")]
    [InlineData("https://me:secret@example.org/{z}/{x}/{y}.png", "without a password")]
    [InlineData("https://tiles.example.org/map.png", "must hold {z}")]
    public void BaseMap_UnusableAddress_IsRefused(string url, string problem) =>
        Assert.Contains(problem, new AdsPipeline.Report.BaseMapSettings { Url = url }.Check().Single().Problem);

    [Fact]
    public async Task Sample_GivesTheTablesValuesUnderAClickAndWorksByKeyboard()
    {
        var results = Sample.Results;
        await using var tab = await chromium.OpenAsync(results);
        await tab.ChooseAsync(2025, Beetle);
        const string Chosen = $"WHERE year = 2025 AND agent = '{Beetle}'";
        var peak = results.Rows<DensitySummary>(Chosen).Single();
        var (x, y) = (peak.PeakX.Value + 600, peak.PeakY.Value - 400);

        var density = await tab.ClickAtAsync("map-density", x, y);
        Assert.InRange(Number(Find(density, @"About ([\d.]+) trees per ha")) / ValueOf("density"), 0.89, 1.11);
        var corrected = await tab.ClickAtAsync("map-corrected", x, y);
        Assert.InRange(Number(Find(corrected, @"About ([\d.]+) trees per ha")) / ValueOf("density_mean"), 0.89, 1.11);
        var difference = await tab.ClickAtAsync("map-difference", x, y);
        var sign = difference.Contains("Lower when corrected") ? -1 : 1;
        Assert.InRange(sign * Number(Find(difference, @"About ([\d.]+) trees per ha")) / ValueOf("density_difference"), 0.89, 1.11);
        Assert.Equal(ValueOf("risk"), Number(Find(await tab.ClickAtAsync("map-risk", x, y), @"(?:About|Under) ([\d.]+)")), 2.0);

        var core = results.Rows<DamageCore>($"{Chosen} AND core_id = 1").Single();
        Assert.Contains($"Core 1 Area {core.AreaHa:N0} ha", await tab.ClickAtAsync("map-cores", core.X, core.Y));
        var line = results.Rows<PlanLine>("WHERE flight_order = 3").Single();
        var middle = Wkb.Read(line.GeomWkb).Centroid;
        Assert.Contains($"Line 3 of 2026 Transect {line.TransectId} ", await tab.ClickAtAsync("map-flight", middle.X, middle.Y));

        await tab.ToggleAsync("show-transects");
        await tab.Page.FocusAsync("#map-damage .map");
        await tab.Page.Keyboard.PressAsync("n");
        var largest = results.Scalar<double>("SELECT max(area_ha) FROM agent_observation " + Chosen);
        AssertNear(largest, Find(await tab.DetailsAsync("map-damage"), @"Area ([\d,.]+) ha"));
        await tab.Page.Keyboard.PressAsync("0");
        await tab.Page.Keyboard.PressAsync("+");
        await tab.Page.Keyboard.PressAsync("Enter");
        var centre = Number(Find(await tab.DetailsAsync("map-damage"), @"Transect (\d+)"));
        await tab.Page.Keyboard.PressAsync("ArrowUp");
        await tab.Page.Keyboard.PressAsync("Enter");

        // An arrow moves 60 pixels, which the scale bar turns into transects of 800 m.
        const string Bar = "#map-damage .ol-scale-line-inner";
        var barPixels = await tab.Page.EvaluateExpressionAsync<double>($"parseFloat(document.querySelector('{Bar}').style.width)");
        var moved = 60 * 1000 * Number(Find(await tab.TextAsync(Bar), @"([\d.]+) km")) / barPixels;
        Assert.Equal(centre + (moved / 800), Number(Find(await tab.DetailsAsync("map-damage"), @"Transect (\d+)")), 1.0);
        await tab.Page.Keyboard.PressAsync("Escape");
        Assert.Empty(await tab.DetailsAsync("map-damage"));

        double ValueOf(string folder)
        {
            using var raster = RasterReader.Open(results[$"rasters/{folder}/{Beetle}_2025.tif"]);
            return raster.Read<float>(new CellWindow(raster.Grid.ColumnOf(x), raster.Grid.RowOf(y), 1, 1))[0];
        }
    }
}
