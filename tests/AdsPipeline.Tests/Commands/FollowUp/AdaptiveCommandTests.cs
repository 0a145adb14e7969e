using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands.FollowUp;

public sealed class AdaptiveCommandTests : IDisposable
{
    private const string Header = "ncols 3\nnrows 4\nxllcorner 0\nyllcorner 0\ncellsize 60\nNODATA_value -9999\n";

    /// <summary>From strips 1 and 4, the network of 6 trees is met with probability 5/6 and that of 4 with 1/2.</summary>
    private const string Counts = "0 0 4\n0 0 0\n5 0 0\n1 0 0\n";

    private readonly TempFolder folder = new();

    [Fact]
    public void Estimate_GridWithoutACrs_GivesTheWorkedValuesAndTheCrewsMap()
    {
        var result = PrintedRows.Json(
            "adaptive", "estimate", folder.Write("c.asc", Header + Counts), "--strips", "1,4", "--output", folder["n.gpkg"]);

        Assert.Equal(15.2, result.Number("total"), 9);
        Assert.Equal(11.84, result.Number("total_variance"), 9);
        var plain = result.GetProperty("non_adaptive")[0];
        Assert.Equal((10, 18), (plain.Number("total"), plain.Number("total_variance")));
        using var map = VectorDataset.Open(folder["n.gpkg"]);
        var layers = map.Layers.ToDictionary(layer => layer.Name, layer => layer.Read().Select(feature => Wkb.Read(feature.Wkb)).ToList());
        Assert.Equal([Shapes.Box(0, 0, 60, 120).EnvelopeInternal, Shapes.Box(120, 180, 60, 60).EnvelopeInternal],
            layers["networks"].Select(shape => shape.EnvelopeInternal));
        Assert.Equal([30, 210], layers["strips"].Select(strip => strip.Centroid.Y));
        Assert.Equal((3, 5), (layers["network_cells"].Count, layers["edge_cells"].Count));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    [InlineData("0.7")]
    public void Estimate_EveryPairOfStrips_IsUnbiased(string minCount)
    {
        var grid = folder.Write("c.asc", Header + "2 0.7 4\n1 -9999 3\n5 0 0\n1 0 2\n");
        string[] samples = ["1,2", "1,3", "1,4", "2,3", "2,4", "3,4"];

        var results =
            samples.Select(strips => PrintedRows.Json("adaptive", "estimate", grid, "--strips", strips, "--min-count", minCount)).ToList();

        Assert.Equal(18.7, results.Average(result => result.Number("total")), 9);
        Assert.Equal(results.Average(result => Math.Pow(result.Number("total") - 18.7, 2)),
            results.Average(result => result.Number("total_variance")), 9);
    }

    [Fact]
    public void Estimate_TheSameTreesAsPointsCrownsOrAFinerRaster_GiveTheSameTotal()
    {
        using var project = new TestProject();
        (double X, double Y, int Trees)[] spots = [(30, 70, 1), (30, 130, 5), (150, 250, 4)];
        var trees = spots.SelectMany(spot => Enumerable.Repeat((spot.X, spot.Y, Class: "red"), spot.Trees))
            .Append((X: 90, Y: 130, Class: "green")).ToList();
        project.Survey("survey.gpkg", [
            .. spots.Select(spot => new Damage(TestProject.Point(spot.X, spot.Y), Trees: spot.Trees, Year: 2020)),
            new(TestProject.Point(90, 70), Dca: 11009, Trees: 50, Year: 2020), new(TestProject.Point(90, 70), Trees: 50, Year: 2019)]);
        project.Layer("crowns.gpkg", [new("class", typeof(string))],
            trees.Select(tree => (TestProject.Box(tree.X, tree.Y, 4, 4), new object[] { tree.Class })));
        string[][] sources =
        [
            [project["survey.gpkg"], "--agent", "mountain_pine_beetle"],
            [project["crowns.gpkg"]],
            [folder.Write("crowns.csv", "class,x,y\n" + string.Concat(trees.Select(tree => $"{tree.Class},{tree.X + 6000},{tree.Y}\n")))],
            [folder.Write("points.csv", "X;Y;Trees\n" + string.Concat(spots.Select(spot => $"{spot.X + 6000};{spot.Y};{spot.Trees}\n")))],
            [folder.Write("fine.asc", "ncols 6\nnrows 8\nxllcorner 0\nyllcorner 0\ncellsize 30\n0 0 0 0 1 1\n0 0 0 0 2 0\n"
                + "0 0 0 0 0 0\n0 0 0 0 0 0\n0 2 0 0 0 0\n3 0 0 0 0 0\n0 0 0 0 0 0\n1 0 0 0 0 0\n"), "--cell-m", "60"],
        ];

        Assert.All(sources, source =>
            Assert.Equal(15.2, PrintedRows.Json(["adaptive", "estimate", .. source, "--strips", "1,4"]).Number("total"), 9));
    }

    [Fact]
    public void Estimate_NoStrips_DrawsThemFromTheSeed()
    {
        var grid = folder.Write("c.asc", Header + Counts);
        string Strips(int seed) =>
            PrintedRows.Json("adaptive", "estimate", grid, "--sample-size", "2", "--seed", $"{seed}").GetProperty("strips").ToString();

        Assert.Equal(Strips(3), Strips(3));
        Assert.Equal(6, Enumerable.Range(1, 30).Select(Strips).Distinct().Count());
    }

    [Theory]
    [InlineData(Counts, "1,5", "no strip 5")]
    [InlineData(Counts, "0,1", "at least 1")]
    [InlineData(Counts, "2,2", "twice")]
    [InlineData("0 0 4\n0 -2 0\n5 0 0\n1 0 0\n", "1,2", "row 2 from the top (strip 3), column 2")]
    [InlineData("0 0 4\n0 0 0\n5 0 x\n1 0 0\n", "1,2", "row 3 from the top (line 9), column 3")]
    [InlineData("0 0 4\n0 0 0 7\n5 0 0\n1 0 0\n", "1,2", "line 8 has 4")]
    public void Estimate_BadInput_NamesThePlace(string counts, string strips, string phrase) =>
        Adspipe.Run("adaptive", "estimate", folder.Write("c.asc", Header + counts), "--strips", strips).Refused(phrase);

    [Fact]
    public void Estimate_GridWithAByteOrderMark_NamesTheCause() =>
        Adspipe.Run("adaptive", "estimate", folder.Write("c.asc", "\uFEFF" + Header + Counts)).Refused("byte-order mark");

    [Fact]
    public void Estimate_RasterWithAScale_CountsTheScaledValues()
    {
        var stored = folder.Write("c.asc", Header + "0 0 40\n0 -9999 0\n50 0 0\n10 0 0\n");
        Adspipe.RunProcess(new("gdal_translate", ["-q", "-a_scale", "0.1", stored, folder["c.tif"]])).Succeeded();
        Assert.Equal(15.2, PrintedRows.Json("adaptive", "estimate", folder["c.tif"], "--strips", "1,4").Number("total"), 9);
    }

    [Fact]
    public void Size_ThePapersInputs_GiveFiveStrips() =>
        Assert.Equal(5, PrintedRows.Of("adaptive", "size", "--count-range", "155", "--cells-per-strip", "69")[0].Number("sample_size"));

    [Theory]
    [InlineData("0 0 4\n0 0 0\n0 90 0\n0 1 0\n", "pays")]
    [InlineData("0 0 0\n9 0 0\n9 0 0\n0 0 18\n", "does not pay")]
    public void Simulate_SmallGrid_SaysWhetherItPays(string counts, string finding) => Assert.Contains(
        $"Adaptive sampling {finding} on this grid",
        Adspipe.Run("adaptive", "simulate", folder.Write("c.asc", Header + counts), "--sample-size", "2", "--replicates", "100")
            .Succeeded().Output);

    public void Dispose() => folder.Dispose();
}
