using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Commands.FollowUp;

public sealed class ThreeStageDrawCommandsTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void ThreeDraws_GroundAlwaysTwiceThePhoto_EndInAPilotThatEstimatesExactlyThat()
    {
        // Points 1 km apart, each alone in its 40-acre plot: 30 at 1 tree an acre, 12 at 7.5 and 4 at 20.
        var points =
            Enumerable.Range(0, 46).Select(index => $"{400_100 + (1000 * index)},4400100,{(index < 30 ? 40 : index < 42 ? 300 : 800)}\n");
        var map = folder.Write("map.csv", "x,y,trees\n" + string.Concat(points));
        var first = Adspipe.Run("allocate", "photos", map, "--photo-plots", "10,6,5", "--crs",
            "EPSG:26913", "--output", folder["1.csv"], "--map", folder["1.gpkg"]);
        Assert.Contains("'heavy' has 4 photo plots", first.Succeeded().Error);
        var photos = UserTable.Read(folder["1.csv"]).Rows;
        Assert.Equal([new(("light", 30), 10), new(("medium", 12), 6), new(("heavy", 4), 4)],
            photos.CountBy(row => (row.Text("stratum"), row.Integer("frame_plots"))));
        using (var plots = VectorDataset.Open(folder["1.gpkg"]))
        {
            Assert.Equal(20, plots.Layers[0].FeatureCount);
        }

        // Each photo plot has ground plots that show 1, 3 and as many trees as its row number.
        Fill("1.csv", row => 4 + row.Line);
        var cells =
            photos.SelectMany(row => new[] { 1, 3, row.Line }.Select((count, index) => $"{row.Text("photo_plot")},g{index},{count}\n"));
        folder.Write("cells.csv", "photo_plot,ground_plot,ground_photo_count\n" + string.Concat(cells));
        Adspipe.Run("allocate", "subsample", folder["1.csv"], "--subsampled-plots", "8", "--output", folder["2.csv"]).Succeeded();
        Adspipe.Run("allocate", "ground", folder["2.csv"], folder["cells.csv"], "--output", folder["3.csv"]).Succeeded();
        Fill("3.csv", row => 2 * row.OptionalNumber("ground_probability") * row.Number("photo_count"));
        var all = PrintedRows.Of("allocate", "estimate", folder["3.csv"])[^1];

        Assert.Equal(2 * ((30 * 10.5) + (12 * 18.5) + (4 * 23.5)), all.Number("total"), 6);
        Assert.Equal((20, 24, 48), (all.Number("photo_plots"), all.Number("subsampled_plots"), all.Number("ground_plots")));
    }

    [Fact]
    public void Photos_Raster_SharesItsCellsAmongPlotsByArea()
    {
        var raster = folder.Write("trees.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 603.504\n900\n");

        Adspipe.Run("allocate", "photos", raster, "--photo-plots", "9", "--output", folder["1.csv"]).Succeeded();

        // The cell is one and a half plots wide.
        Assert.Equal([2.5, 5, 5, 10], UserTable.Read(folder["1.csv"]).Rows.Select(row => row.Number("trees_per_acre")));
    }

    [Theory]
    [InlineData("0", 0, 0.25)]
    [InlineData("2", 0.2, 0.3)]
    public void Subsample_ManyDraws_FollowTheCounts(string added, double emptyShare, double smallShare)
    {
        var photos = folder.Write("photos.csv", "photo_plot,photo_count\nempty,0\nsmall,1\nlarge,3\n");

        var result = Adspipe.Run("allocate", "subsample", photos, "--subsampled-plots", "5000", "--add-to-counts", added).Succeeded();

        var lines = result.Output.Split('\n');
        Assert.Equal(emptyShare, lines.Count(line => line.StartsWith("empty", StringComparison.Ordinal)) / 5000.0, 0.025);
        Assert.Equal(smallShare, lines.Count(line => line.StartsWith($"small,1,{smallShare},", StringComparison.Ordinal)) / 5000.0, 0.025);
        Assert.Equal(emptyShare == 0, result.Error.Contains("cannot be drawn", StringComparison.Ordinal));
    }

    [Fact]
    public void Subsample_BadInputOrExistingOutput_IsRefused()
    {
        var photos = folder.Write("photos.csv", "photo_plot,photo_count\na,1\nA,2\n");

        Adspipe.Run("allocate", "subsample", photos, "--subsampled-plots", "2").Refused("row 3, column 'photo_plot'");
        Adspipe.Run("allocate", "subsample", photos, "--subsampled-plots", "2", "--output", photos).Refused("exists");
    }

    public void Dispose() => folder.Dispose();

    private void Fill(string name, Func<UserRow, double?> lastCell)
    {
        var (lines, rows) = (File.ReadAllLines(folder[name]), UserTable.Read(folder[name]).Rows);
        File.WriteAllLines(folder[name], lines.Select((line, index) => index == 0 ? line : $"{line}{lastCell(rows[index - 1])}"));
    }
}
