using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Report;

/// <summary>Reads the whole page on synthetic data where a claim of change, clustering or significance would be false.</summary>
[Collection(Chromium.Collection)]
public sealed class ClaimTests(Chromium chromium)
{
    private const string Quick = Basics + "sampling: { replicates: 20, sizes: [3, 5, 7] }\n";

    private const string AnyChange = @"\b(up|down) [\d.]+%|\bup from|\d times the|[+−×][\d.]+%?(\s|$)|from none";

    private const string AnyClustering =
        @"(?<!not that it )(is|are) more clustered than chance\.|\b[1-9]\d* significant hot spot|gather this strongly|[1-9]\d* of \d+ years ha(s|ve) a significant";

    [Fact]
    public async Task ScatteredDamageOfOneSize_IsNeitherClusteredNorChanging()
    {
        using var project = new TestProject(Quick + "study_area: { path: area.gpkg }");
        project.Polygons("area.gpkg", Box(0, 0, 10_000, 10_000));
        foreach (var year in new[] { 2019, 2020, 2021 })
        {
            // Forty of the 2,500 squares of 200 m, so that none overlap.
            var random = new RandomSource(1, "scatter", $"{year}");
            var squares = Enumerable.Range(0, 2500).OrderBy(_ => random.NextDouble()).Take(40);
            project.Survey(year, squares.Select(square => new Damage(Box(square % 50 * 200, square / 50 * 200, 100, 100))));
        }

        await using var tab = await OpenAsync(project);
        var page = await tab.FindingsAsync();

        Assert.DoesNotMatch(AnyChange, page);
        Assert.DoesNotMatch(AnyClustering, page);
        Assert.Contains("about the same as the 40 ha of 2020, if both surveys flew the same ground", page);
        Assert.Contains("All 3 surveys taken as complete found about the same", page);
        Assert.Contains("no evidence of clustering", await tab.TextAsync("#map-cores"));
        Assert.Empty(await tab.ShownAsync("#hot-largest, #map-trends"));
    }

    [Fact]
    public async Task PlantedCluster_IsClaimed()
    {
        using var project = new TestProject(Quick.Replace("10000, count: 10", "40000, count: 40") + "study_area: { path: area.gpkg }");
        project.Polygons("area.gpkg", Box(0, 0, 40_000, 40_000));
        project.Survey(2020, new Damage(Box(100, 100, 100, 100)));
        project.Survey(2021, Enumerable.Range(0, 36).Select(i => new Damage(Box(9000 + (i % 6 * 450), 9000 + (i / 6 * 450), 100, 100))));

        await using var tab = await OpenAsync(project);
        var page = await tab.FindingsAsync();

        // The other trials would pass for no reason if these patterns matched nothing.
        Assert.Matches(AnyChange, page);
        Assert.Matches(AnyClustering, page);
        Assert.Contains("Significant spot 1", await tab.ClickAtAsync("map-hotspots", West + 10_150, South + 10_150));
    }

    [Fact]
    public async Task OtherGroundFlown_IsComparedOnlyWhereBothFlew()
    {
        // The same 10 ha lie in every column of 1 km. 2019 flew columns 0 to 4, 2020 columns 5 to 9 and 2021 columns 7 to 9 and 0 to 1,
        // so each transect is half flown every year. Only column 8 doubles, in 2021.
        using var project = new TestProject(Quick + """
            zones: { blocks: { path: blocks.gpkg } }
            surveyed: [{ path: 2019.gpkg, year: 2019 }, { path: 2020.gpkg, year: 2020 }, { path: 2021.gpkg, year: 2021 }]
            """);
        project.Layer("blocks.gpkg", [new("name", typeof(string))], [(Box(0, 0, 7000, 10_000), ["Wide"]), (Box(7000, 0, 3000, 10_000), ["East"])]);
        Fly(2019, 0, 1, 2, 3, 4);
        Fly(2020, 5, 6, 7, 8, 9);
        Fly(2021, 0, 1, 7, 8, 9);

        await using var tab = await OpenAsync(project);

        Assert.Contains("On the 3,000 ha flown in both, damage is 40 ha, up 33% from the 30 ha of 2020", await tab.TextAsync("#answer-damage"));
        Assert.Contains("5,000 ha covering 50% of the frame", await tab.TextAsync("#answer-damage"));
        foreach (var table in new[] { "agents", "causes", "hosts" })
        {
            Assert.Equal(["60", "40", "30", "+33%"], (await tab.TableAsync(table))[0][1..5]);
        }

        Assert.Equal([["East", "40", "30", "+33%"], ["Wide", "20", "–", "–"]], (await tab.TableAsync("zones-0")).Select(row => row[..4]));
        Assert.Contains("Not flown in 2021", await tab.ClickAtAsync("map-damage", West + 4500, South + 5000));
        Assert.Equal(
            [[false, null, null, null], [false, null, null, 3000.0]],
            project.Out.Query("SELECT comparable, change_ha, common_ha, both_flown_ha FROM damage_trend WHERE year > 2019 AND agent = 'all' ORDER BY year"));

        await tab.ChooseAsync(2020, "all");
        Assert.Contains("no change is given", await tab.TextAsync("#agents"));
        Assert.DoesNotMatch(AnyChange + "|same", await tab.FindingsAsync("#summary, #breakdown"));
        Assert.Contains("no year can be called the peak", await tab.TextAsync("#trend"));

        void Fly(int year, params int[] columns)
        {
            project.Polygons($"{year}.gpkg", columns.Select(column => Box(column * 1000, 0, 1000, 10_000)));
            project.Survey(year, columns.Select(column =>
                new Damage(Box((column * 1000) + 400, 2000, year == 2021 && column == 8 ? 200 : 100, 1000))));
        }
    }

    [Fact]
    public async Task HalfFlownYearOfTheSameDamage_IsNoFall()
    {
        // 10 ha on each of ten transects, in both years. The later survey, which starts a decade, flew the southern five.
        using var project = new TestProject(Quick + "surveyed: [{ path: flown.gpkg, year: 2020 }]");
        var patches = Enumerable.Range(0, 10).Select(strip => new Damage(Box(500 + (strip * 3 % 10 * 800), (strip * 1000) + 100, 1000, 100))).ToList();
        project.Survey(2019, patches);
        project.Survey(2020, patches[..5]);
        project.Polygons("flown.gpkg", Box(0, 0, 10_000, 5000));

        await using var tab = await OpenAsync(project);
        var page = await tab.FindingsAsync();

        Assert.DoesNotMatch($"{AnyChange}|{AnyClustering}|found the most", page);
        Assert.Contains("damage is 50 ha, about the same as the 50 ha of 2019, if 2019 was flown whole", page);
        Assert.Contains("2020 was partly flown: 50% of the frame", page);
        Assert.Equal(["50", "50", "50", "same"], (await tab.TableAsync("causes"))[0][1..5]);
        Assert.Equal(
            [false, false, null, 5L],
            project.Out.Query("SELECT complete, comparable, change_ha, common_transects FROM damage_trend WHERE year = 2020")[0]);
    }

    [Fact]
    public async Task OneYearWithOnePolygon_ClaimsNoChangeAndNoCluster()
    {
        using var project = new TestProject(Quick);
        project.Survey(2020, new Damage(Box(4000, 4000, 80, 100)));

        await using var tab = await OpenAsync(project);
        var page = await tab.FindingsAsync();

        await tab.AssertWholeAsync();
        Assert.Contains("There is no earlier survey to compare with", page);
        Assert.DoesNotMatch($"{AnyChange}|{AnyClustering}|worst year|typical year|found the most", page);
    }

    [Fact]
    public async Task NoDamageAfterDamage_NamesNoLeaderAndNoPlace()
    {
        using var project = new TestProject(Quick + "surveyed: [{ path: flown.gpkg, year: 2020 }, { path: flown.gpkg, year: 2021 }]");
        project.Polygons("flown.gpkg", Box(0, 0, 10_000, 10_000));
        project.Survey(2020, new Damage(Box(4000, 4000, 1000, 100)));
        project.Survey(2021);

        await using var tab = await OpenAsync(project);
        var page = await tab.FindingsAsync();

        await tab.AssertWholeAsync();
        Assert.Contains("That is down 100% from the 10 ha of 2020.", page);
        Assert.Equal("None was mapped in this year.", await tab.TextAsync("#map-damage .reading"));
        Assert.DoesNotMatch($"{AnyClustering}|largest cause|has the most|most was mapped", page);
        Assert.Empty(await tab.ShownAsync("#map-cores, #core-largest, #map-hotspots, #map-density, #profile, #error-curve"));
    }

    [Fact]
    public async Task NoDamageEver_ClaimsNothing()
    {
        using var project = new TestProject(Quick);
        project.Survey(2020);
        project.Survey(2021);

        await using var tab = await OpenAsync(project);
        await tab.AssertWholeAsync();
        var page = await tab.FindingsAsync();

        Assert.Contains("That is the same as the 0 ha of 2020", page);
        Assert.DoesNotMatch($"{AnyChange}|{AnyClustering}|largest cause|the most(?! of)|more alike", page);
    }

    [Fact]
    public async Task AnotherRatingMethod_IsSaidBesideTheChange()
    {
        using var project = new TestProject(Quick);
        foreach (var (year, field, rating) in new[] { (2020, "LEGACY_TPA", 5), (2021, "PERCENT_AFFECTED_CODE", 4) })
        {
            project.Layer(
                $"damage_{year}.gpkg",
                [new("SURVEY_YEAR", typeof(int)), new("DCA_CODE", typeof(int)), new(field, typeof(int))],
                [(Box(0, 0, 1000, 1000), [year, 11006, rating])]);
        }

        await using var tab = await OpenAsync(project);

        var note = project.Out.Scalar<string>("SELECT rating_note FROM damage_trend WHERE year = 2021 AND agent = 'all'");
        Assert.Contains($"40 ha are affected, 8.0 times the 5.0 ha of 2020, if both surveys flew the same ground. {note}", await tab.TextAsync("#answer-damage"));
        Assert.Contains("+700% †", (await tab.TableAsync("agents"))[0]);
        Assert.Contains(note, await tab.TextAsync("#agents .note"));
        Assert.Contains("rating method or the unrated share changed in 2021", await tab.TextAsync("#affected .note"));
    }

    private async Task<ReportTab> OpenAsync(TestProject project)
    {
        project.Run().Succeeded();
        var tab = await chromium.OpenAsync(project.Out);
        await tab.AssertWordedAsync();
        return tab;
    }
}
