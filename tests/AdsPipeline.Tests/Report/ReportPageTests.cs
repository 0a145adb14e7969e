using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.Preparation.Transects;
using AdsPipeline.Stages.SurveyDesign.Sampling;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Report.PageText;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Report;

/// <summary>The page in a browser. Each test also fails on any console message or request: see <see cref="ReportTab"/>.</summary>
[Collection(Chromium.Collection)]
public sealed class ReportPageTests(Chromium chromium)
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
        var county = results.Query("SELECT zone_name, footprint_ha FROM zone_damage WHERE year = 2025 AND agent = 'all' ORDER BY 2 DESC")[0];
        Assert.Contains($"among counties, in {county[0]} ({county[1]:N0} ha)", damage);
        var (plan, flight) = (results.Rows<PlanSummary>().Single(), await tab.TextAsync("#answer-flight"));
        Assert.Contains($"{plan.SampleSize} of {plan.FrameSize} transects", flight);
        Assert.Contains($"saves {100 * plan.SavingShare:0}%", flight);
        var error = results.Rows<PlanError>("WHERE agent = 'all'").Single();
        AssertNear(100 * error.RelativeError.Value, Find(flight, @"standard error of ([\d.]+)%"));
        Assert.Contains(results.Scalar<string>("SELECT min(sha256) FROM source_file"), await tab.TextAsync("#quality"));

        // Opening draws the first map, and otherwise only what is near the screen.
        await tab.Page.WaitForSelectorAsync("#map-damage canvas");
        Assert.Null(await tab.Page.QuerySelectorAsync("#heat svg"));
        await tab.AssertWordedAsync();
        var hidden = await tab.Page.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('figure[hidden]')].map(one => one.id)");

        // Six surveys are too few for trends.
        Assert.Equal(["map-trends"], hidden);
        Assert.Matches(@"(?s)fflate [\d.]+\s+MIT.*ol [\d.]+\s+BSD 2-Clause.*plotly\.js\s+MIT", await tab.TextAsync("#licences"));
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

        await tab.AssertWordedAsync();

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
    public async Task SummaryAndPapersFigures_ShowWhatTheDatabaseHas()
    {
        var results = Sample.Results;
        await using var tab = await chromium.OpenAsync(results);
        await tab.ChooseAsync(2024, Beetle);
        const string Chosen = $"WHERE year = 2024 AND agent = '{Beetle}'";

        var shown = (await tab.TableAsync("agents")).Single(row => row[0] == "Mountain pine beetle");
        var stored = results.Query(
            $"SELECT footprint_ha, previous_ha, new_ha, cumulative_ha, affected_ha FROM damage_trend JOIN damage_cumulative USING (year, agent) {Chosen}");
        Assert.All(stored[0].Zip([shown[1], shown[2], shown[4], shown[5], shown[6]]), pair => AssertNear((double)pair.First, pair.Second));
        var cause = results.Query("SELECT name, footprint_ha FROM damage_by_cause WHERE year = 2024 ORDER BY 2 DESC")[0];
        Assert.Equal($"{cause[0]} {cause[1]:N0}", string.Join(' ', (await tab.TableAsync("causes"))[0][..2]), ignoreCase: true);

        var curve = results.Rows<SamplingErrorCurve>($"{Chosen} AND design = 'srs'").Single();
        const string Point = "Simple random: Mountain pine beetle, 2024";
        var size = (await tab.NumbersAsync("effective-size")).Single(row => row[0] == Point);
        AssertNear(curve.Cv.Value, size[1]);
        AssertNear(curve.EffectiveSampleSize.Value, size[2]);
        AssertNear(curve.RelativePartialSill.Value, (await tab.NumbersAsync("starting-error")).Single(row => row[0] == Point)[2]);

        // The points drawn must be those that the curve was fitted to, so that they give its stored fit.
        var points = (await tab.NumbersAsync("error-curve")).Where(row => row[0] == "Simple random").ToList();
        var correlation = MathNet.Numerics.Statistics.Correlation.Pearson(
            points.Select(row => Number(row[2])), points.Select(row => Math.Exp(-curve.B.Value * Number(row[1]))));
        Assert.Equal(curve.Fit.Value, correlation * correlation, 0.003);

        var region = results.Scalar<string>($"SELECT region FROM hotspot_region {Chosen} ORDER BY hot_cells DESC, region");
        await tab.Page.SelectAsync("#region", char.ToUpperInvariant(region[0]) + region[1..]);
        await tab.SettleAsync();
        var profile = results.Query(
            $"SELECT 100 * share_of_hot, 100 * share_of_host FROM hotspot_profile {Chosen} AND region = ? AND variable = 'aspect' AND class = 'S'", region)[0];
        var south = (await tab.NumbersAsync("landscape-aspect")).Where(row => row[1] == "S").ToList();
        Assert.Equal((double)profile[0], Number(south.Single(row => row[0] == "Hot cells, 2024")[2]), 0.06);
        Assert.Equal((double)profile[1], Number(south.Single(row => row[0] == "All host cells")[2]), 0.06);
    }

    [Fact]
    public async Task NarrowScreenAndPrint_FitAndDrawEverything()
    {
        await using var tab = await chromium.OpenAsync(Sample.Results, width: 360);

        // A window can pass through no width at all, as when it is restored.
        await tab.Page.EvaluateExpressionAsync("main.style.width = 0; redraw(true); main.style.width = ''");

        // A page that is being printed gets no further frame, so all must be drawn when the event ends.
        Assert.Equal(0, await tab.Page.EvaluateExpressionAsync<int>("""
            dispatchEvent(new Event('beforeprint'));
            [...document.querySelectorAll('figure:not([hidden]) .drawing')].filter(node => !node.querySelector('table')
              && (node.querySelector('svg')?.width.baseVal.value ?? node.mapView?.map.getSize()[0]) !== node.clientWidth).length
              + document.querySelectorAll('#quality details:not([open])').length
            """));
        await tab.AssertDrawnAsync();

        await tab.Page.EvaluateExpressionAsync("dispatchEvent(new Event('afterprint'))");
        Assert.Equal(360, await tab.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task MarkupInNames_StaysText()
    {
        const string Agent = "</script><img src=x onerror=alert(1)><b>&amp;", Title = "<!--<script>alert(2)</script> {{ Seed }}";
        using var project = new TestProject($$"""
            crs: EPSG:26913
            damage: [{ path: "*.gpkg" }]
            agents: { "{{Agent}}": { dca: [11006] } }
            zones: { "<i>layer": { path: zones/zones.gpkg } }
            report: { title: "{{Title}}" }
            sampling: { replicates: 20 }
            """);
        var name = OperatingSystem.IsWindows() ? "&lt;script&gt;.gpkg" : "<script>.gpkg";
        project.Survey("plain.gpkg", [new(Box(0, 0, 500, 500), Year: 2020), new(Box(9000, 9000, 900, 900), Year: 2021)]);
        Directory.CreateDirectory(project["zones"]);
        project.Layer("zones/zones.gpkg", [new("name", typeof(string))], [(Box(0, 0, 10_000, 10_000), [Agent])]);
        File.Move(project["plain.gpkg"], project[name]);
        project.Run().Succeeded();

        await using var tab = await chromium.OpenAsync(project.Out);
        await tab.ChooseAsync(2021, Agent);
        await tab.AssertWholeAsync();

        Assert.Equal(Title, await tab.TextAsync("h1"));
        Assert.Contains(name, await tab.TextAsync("#quality"));
        await tab.ClickAtAsync("map-damage", West + 9400, South + 9400);
        string[] places =
            ["#agent", "#map-damage h3", "#map-damage .legend", "#map-damage .details", "#agents .drawing", "#zones-0 td", "#trend h3"];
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
        Assert.Equal(["All damage", "741"], (await tab.TableAsync("agents"))[0][..2]);
        Assert.Contains("Area 247 acres", await tab.ClickAtAsync("map-damage", West + 500, South + 500));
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

        Assert.Contains("7 trees seen where flown", await tab.TextAsync("#answer-damage"));
        Assert.Equal(["Code 99", "0", "7"], (await tab.TableAsync("causes")).Select(row => new[] { row[0], row[1], row[^1] }).First());
        Assert.DoesNotContain("down", await tab.TextAsync("#answer-damage"));
        Assert.StartsWith("Not flown", await tab.ClickAtAsync("map-damage", West + 5000, South + 9000));
        Assert.Contains("Trees 7", await tab.ClickAtAsync("map-damage", West + 5010, South + 4990));
        Assert.Contains(["All damage", "2021*", "0"], await tab.NumbersAsync("trend"));
        await tab.ChooseAsync(2021, "beetle");
        Assert.Equal("None was mapped in this year.", await tab.TextAsync("#map-damage .reading"));
        Assert.Empty(await tab.ShownAsync("#map-density, #map-hotspots, #profile, #design-error"));
    }

    [SharedTheory]
    [InlineData("malheur", 1997, "fir_engraver")]
    [InlineData("california", 2020, "goldspotted_oak_borer")]
    [InlineData("colorado", 2015, "unknown_agent")]
    public async Task RealCase_IsWordedFromItsTables(string name, int year, string agent)
    {
        var results = RealCase.Of(name);
        await using var tab = await chromium.OpenAsync(results);
        await tab.ChooseAsync(year, agent);
        await tab.AssertWordedAsync();

        var total = results.Rows<DamageTotal>("WHERE year = ? AND agent = ?", year, agent).Single();
        AssertNear(total.FootprintHa, Find(await tab.TextAsync("#map-damage .reading"), @"covers? ([\d,.]+) ha"));
        Assert.Equal(name == "california", (await tab.TextAsync("#answer-damage")).Contains("partly flown"));
    }
}
