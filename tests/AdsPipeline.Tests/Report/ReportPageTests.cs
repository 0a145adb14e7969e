using System.Globalization;
using System.Text.RegularExpressions;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Report;

/// <summary>The page in a browser. Each test also fails on any console message or request: see <see cref="ReportTab"/>.</summary>
public sealed class ReportPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Beetle = "mountain_pine_beetle";

    [Fact]
    public async Task Sample_OpensWithTheDatabasesAnswersAndEveryFigure()
    {
        var results = Sample.Results;
        await using var tab = await chromium.OpenAsync(results);

        var totals = results.Rows<DamageTotal>("WHERE agent = 'all' ORDER BY year DESC");
        var damage = await tab.TextAsync("#answer-damage");
        Assert.Contains($"{totals[0].FootprintHa:N0} ha mapped", damage);
        Assert.Contains(
            $"up {100 * ((totals[0].FootprintHa / totals[1].FootprintHa) - 1):0}% from the {totals[1].FootprintHa:N0} ha of 2024", damage);
        var hot = results.Rows<HotSpotSummary>("WHERE agent = 'all' AND year = 2025").Single();
        Assert.Contains($"{hot.Hotspots} hot spots on {hot.HotAreaHa:N0} ha", await tab.TextAsync("#answer-maps"));
        var (plan, flight) = (results.Rows<PlanSummary>().Single(), await tab.TextAsync("#answer-flight"));
        Assert.Contains($"{plan.SampleSize} of {plan.FrameSize} transects", flight);
        Assert.Contains($"saves {100 * plan.SavingShare:0}%", flight);
        var error = results.Rows<PlanError>("WHERE agent = 'all'").Single();
        AssertNear(100 * error.RelativeError.Value, Find(flight, @"standard error of ([\d.]+)%"));
        Assert.Contains(results.Scalar<string>("SELECT min(sha256) FROM source_file"), await tab.TextAsync("#quality"));

        // Opening draws only what is near the screen.
        await tab.Page.WaitForSelectorAsync("#map-damage image");
        Assert.Null(await tab.Page.QuerySelectorAsync("#heat svg"));
        await tab.AssertWholeAsync();
        Assert.Equal(await tab.Page.EvaluateExpressionAsync<int>("document.querySelectorAll('figure').length"),
            (await tab.ShownAsync("figure")).Length);
    }

    [Fact]
    public async Task Selectors_ShowTheChosenSeriesAsTheDatabaseHasIt()
    {
        var results = Sample.Results;
        await using var tab = await chromium.OpenAsync(results);
        await tab.ChooseAsync(2022, Beetle);
        const string Chosen = $"WHERE year = 2022 AND agent = '{Beetle}'";

        Assert.Contains(
            $"cover {results.Rows<DamageTotal>(Chosen).Single().FootprintHa:N0} ha", await tab.TextAsync("#map-damage .reading"));
        await AssertNumbers("trend", "Mountain pine beetle", $"SELECT year, footprint_ha FROM damage_total WHERE agent = '{Beetle}'");
        await AssertNumbers("profile", "2022", $"SELECT transect_id, footprint_ha FROM transect_damage {Chosen}");
        await AssertNumbers("moran", "Mountain pine beetle", $"SELECT year, moran_i FROM transect_pattern WHERE agent = '{Beetle}'");
        const string Simulated = $"FROM sampling_simulation {Chosen} AND design = 'stratified'";
        await AssertNumbers("design-error", "Stratified", $"SELECT sample_size, 100 * relative_error {Simulated}");
        await AssertNumbers("design-coverage", "Stratified", $"SELECT sample_size, 100 * coverage {Simulated}");

        foreach (var (option, method) in new[] { ("true error", "exact"), ("fitted curve", "exponential") })
        {
            await tab.Page.SelectAsync("#method", option);
            await tab.SettleAsync();
            var best = results.Rows<OptimalSampleSize>($"{Chosen} AND design = 'srs' AND t = 2 AND method = ?", method).Single();
            var curve = (await tab.NumbersAsync("loss-plus-cost")).Where(row => row[0] == "Simple random").ToList();
            AssertNear(best.LossPlusCost.Value, curve.Single(row => row[1] == $"{best.SampleSize}")[2]);
            // The page works the rest of the curve out for itself, so it must have its floor at the stored optimum and come close to it.
            Assert.InRange(
                curve.Where(row => row[1] != $"{best.SampleSize}").Min(row => Number(row[2])) / best.LossPlusCost.Value, 0.998, 1.03);
        }

        await tab.AssertWholeAsync();

        async Task AssertNumbers(string figure, string series, string sql)
        {
            var (expected, shown) =
                (results.Query($"{sql} ORDER BY 1"), (await tab.NumbersAsync(figure)).Where(row => row[0] == series).ToList());
            Assert.NotEmpty(expected);
            Assert.Equal(expected.Select(row => $"{row[0]}"), shown.Select(row => row[1]));
            Assert.All(expected.Zip(shown), pair => AssertNear((double)pair.First[1], pair.Second[2]));
        }
    }

    [Fact]
    public async Task Maps_GiveTheRastersValuesUnderThePointerAndWorkByKeyboard()
    {
        var results = Sample.Results;
        await using var tab = await chromium.OpenAsync(results);
        await tab.ChooseAsync(2025, Beetle);
        var peak = results.Rows<DensitySummary>($"WHERE year = 2025 AND agent = '{Beetle}'").Single();
        var (x, y) = (peak.PeakX.Value + 1000, peak.PeakY.Value - 400);

        var density = await tab.PointAtAsync("map-density", x, y);
        Assert.InRange(Number(Find(density, @"About ([\d.]+) trees per ha")) / ValueOf(peak.Raster), 0.89, 1.11);
        Assert.Contains("200 m square", density);
        Assert.Contains($"Transect {(int)((y - 4_368_000) / 800) + 1} ", density);
        var (longitude, latitude) = Reprojection.Between(TestProject.Crs, AdsPipeline.Geo.Gdal.Crs.Wgs84).Apply(x, y);
        Assert.Equal(latitude, Number(Find(density, @"([\d.]+)°N")), 0.001);
        Assert.Equal(-longitude, Number(Find(density, @"([\d.]+)°W")), 0.001);
        var risk = await tab.PointAtAsync("map-risk", peak.PeakX.Value, peak.PeakY.Value);
        Assert.Equal(
            ValueOf($"rasters/risk/{Beetle}_2025.tif", peak.PeakX, peak.PeakY), Number(Find(risk, @"(?:About|Under) ([\d.]+)")), 2.0);
        var inside =
            Wkb.Read(results.Rows<HotSpot>($"WHERE year = 2025 AND agent = '{Beetle}' AND hotspot_id = 1")[0].GeomWkb).InteriorPoint;
        Assert.StartsWith("Hot spot", await tab.PointAtAsync("map-hotspots", inside.X, inside.Y));
        Assert.Equal(2, await tab.Page.EvaluateExpressionAsync<int>("document.querySelectorAll('#map-risk image').length"));

        await tab.Page.FocusAsync("#map-hotspots .map");
        await tab.Page.Keyboard.PressAsync("0");
        var (whole, centre) = (await MetresPerPixel(), await tab.TextAsync("#map-hotspots .readout"));
        Assert.InRange(whole * await tab.Page.EvaluateExpressionAsync<int>("document.querySelector('#map-hotspots .map').clientWidth"),
            72_000, 76_000);
        await tab.Page.Keyboard.PressAsync("+");
        await tab.Page.Keyboard.PressAsync("ArrowUp");
        Assert.Equal(whole / 2, await MetresPerPixel(), whole / 100);
        Assert.True(
            Number(Find(await tab.TextAsync("#map-hotspots .readout"), @"Transect (\d+)")) > Number(Find(centre, @"Transect (\d+)")));

        double ValueOf(string path, double? east = null, double? north = null)
        {
            using var raster = RasterReader.Open(results[path]);
            return raster.Read<float>(new CellWindow(raster.Grid.ColumnOf(east ?? x), raster.Grid.RowOf(north ?? y), 1, 1))[0];
        }

        async Task<double> MetresPerPixel() => 1000 * Number(Find(await tab.TextAsync("#map-hotspots .scale"), @"([\d.]+) km"))
            / await tab.Page.EvaluateExpressionAsync<double>(
                "document.querySelector('#map-hotspots .scale').getBoundingClientRect().width");
    }

    [Fact]
    public async Task NarrowScreenAndPrint_FitAndDrawEverything()
    {
        await using var tab = await chromium.OpenAsync(Sample.Results, width: 360);
        await tab.Page.EvaluateExpressionAsync("""
            addEventListener('beforeprint', () => {
              window.notForPrint = [...document.querySelectorAll('.drawing')].filter(node => !node.querySelector('table')
                && node.querySelector('svg')?.width.baseVal.value !== node.clientWidth).length
                + document.querySelectorAll('#quality details:not([open])').length;
            })
            """);
        Assert.NotEmpty(await tab.Page.PdfDataAsync());
        Assert.Equal(0, await tab.Page.EvaluateExpressionAsync<int?>("window.notForPrint"));

        // A window can pass through no width at all, as when it is restored.
        await tab.Page.EvaluateExpressionAsync("main.style.width = 0; redraw(true); main.style.width = ''");
        await tab.AssertWholeAsync();
        Assert.Equal(360, await tab.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task MarkupInNames_StaysText()
    {
        const string Agent = "</script><img src=x onerror=alert(1)><b>&amp;", Title = "<!--<script>alert(2)</script> {{ Seed }}";
        using var project = new TestProject($$"""
            damage: [{ path: "*.gpkg" }]
            agents: { "{{Agent}}": { dca: [11006] } }
            report: { title: "{{Title}}" }
            sampling: { replicates: 20 }
            """);
        var name = OperatingSystem.IsWindows() ? "&lt;script&gt;.gpkg" : "<script>.gpkg";
        project.Survey("plain.gpkg", [new(Box(0, 0, 500, 500), Year: 2020), new(Box(9000, 9000, 900, 900), Year: 2021)]);
        File.Move(project["plain.gpkg"], project[name]);
        project.Run().Succeeded();

        await using var tab = await chromium.OpenAsync(project.Out);
        await tab.ChooseAsync(2021, Agent);
        await tab.AssertWholeAsync();

        Assert.Equal(Title, await tab.TextAsync("h1"));
        Assert.Contains(name, await tab.TextAsync("#quality"));
        string[] places = ["#answer-damage", "#agent", "#map-damage h3", "#agents .drawing", "#trend .reading"];
        foreach (var place in places)
        {
            Assert.Contains(Agent, await tab.TextAsync(place));
        }

        Assert.Equal(0, await tab.Page.EvaluateExpressionAsync<int>("document.querySelectorAll('img, main script, header script').length"));
    }

    [Fact]
    public async Task OnlyDamage_InAcres_LeavesNoEmptyFrame()
    {
        using var project = new TestProject("damage: [{ path: damage_2020.gpkg }]\ncrs: EPSG:26913\nreport: { units: acres }");
        project.Survey(2020, new Damage(Box(0, 0, 1000, 1000)), new Damage(Box(9000, 20_000, 2000, 1000), Dca: 99));
        project.Run().Succeeded();

        await using var tab = await chromium.OpenAsync(project.Out);
        await tab.AssertWholeAsync();

        Assert.Contains("741 acres mapped", await tab.TextAsync("#answer-damage"));
        Assert.Contains(["2020", "All damage", "741"], await tab.NumbersAsync("agents"));
        Assert.StartsWith("About 9.9 acres mapped", await tab.PointAtAsync("map-damage", West + 500, South + 500));
        Assert.DoesNotMatch(@"\bha\b", await tab.Page.EvaluateExpressionAsync<string>(
            "[...document.querySelectorAll('#answers, .topic')].map(part => part.innerText).join()"));
        Assert.Empty(await tab.ShownAsync("#accuracy, #followup, #map-risk, #trend, #heat, #moran, [id^=landscape]"));
        Assert.Equal("All damageMountain pine beetle", await tab.TextAsync("#agent"));
    }

    [Fact]
    public async Task PartlyFlownYearWithOnlyAPoint_SaysSo()
    {
        using var project = new TestProject(Basics + "surveyed: [{ path: flown.gpkg, year: 2021 }]\nsampling: { replicates: 20 }");
        project.Survey(2020, new Damage(Box(0, 0, 1000, 1000)), new Damage(Point(5000, 5000), Trees: 3));
        project.Survey(2021, new Damage(Point(5000, 5000), Dca: 99, Trees: 7));
        project.Polygons("flown.gpkg", Box(0, 0, 10_000, 8000));
        project.Run().Succeeded();

        await using var tab = await chromium.OpenAsync(project.Out);
        await tab.AssertWholeAsync();

        Assert.Contains("1 point with no area, and 7 trees", await tab.TextAsync("#answer-damage"));
        Assert.Contains("0 hot spots", await tab.TextAsync("#answer-maps"));
        Assert.StartsWith("Not flown", await tab.PointAtAsync("map-damage", West + 5000, South + 9000));
        Assert.StartsWith("Under", await tab.PointAtAsync("map-damage", West + 5100, South + 4900));
        Assert.Contains(["All damage", "2021*", "0"], await tab.NumbersAsync("trend"));
        await tab.ChooseAsync(2021, "beetle");
        Assert.Equal("None was mapped in this year.", await tab.TextAsync("#map-damage .reading"));
        Assert.Empty(await tab.ShownAsync("#map-density, #map-hotspots, #profile, #design-error"));
    }

    [SharedTheory]
    [InlineData("malheur", 1997, "fir_engraver")]
    [InlineData("california", 2020, "goldspotted_oak_borer")]
    [InlineData("colorado", 2015, "unknown_agent")]
    public async Task RealCase_IsWhole(string name, int year, string agent)
    {
        var results = RealCase.Of(name);
        await using var tab = await chromium.OpenAsync(results);
        await tab.ChooseAsync(year, agent);
        await tab.AssertWholeAsync();

        var total = results.Rows<DamageTotal>("WHERE year = ? AND agent = ?", year, agent).Single();
        AssertNear(total.FootprintHa, Find(await tab.TextAsync("#map-damage .reading"), @"covers? ([\d,.]+) ha"));
        Assert.Equal(name == "california", (await tab.TextAsync("#answer-damage")).Contains("partly flown"));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Find(string text, string pattern)
    {
        Assert.Matches(pattern, text);
        return Regex.Match(text, pattern).Groups[1].Value;
    }

    /// <summary>Equal to the digits shown.</summary>
    private static void AssertNear(double expected, string shown)
    {
        var decimals = shown.Contains('.') ? shown.Length - shown.IndexOf('.') - 1 : 0;
        Assert.Equal(expected, shown == "under 0.1" ? 0 : Number(shown), 0.51 / Math.Pow(10, decimals));
    }
}
