using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Patterns.Density;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Patterns.Density;

public class YearUncertaintyTests
{
    private const string Uncertain =
        Basics + "density: { weight: trees, radius_m: 1000, uncertainty: {} }\naccuracy: { path: pairs.csv }\n";

    [Theory]
    [InlineData("conditional", 2, 16)]
    [InlineData("published", 9, 9)]
    public void Run_AnOverestimatingSurvey_IsCorrectedTowardsTheFieldCounts(string form, double small, double large)
    {
        // Spots of 4 trees, in the west, hold 2 on average; spots of 30, in the east, hold 16.
        using var project = new TestProject(Uncertain);
        var spots = Enumerable.Range(0, 200).Select(index => (
            X: (index < 100 ? 1100 : 7100) + (index % 10 * 200), Y: 1100 + (index / 10 % 10 * 200),
            Aerial: index < 100 ? 4 : 30, Field: index < 100 ? index % 5 : 6 + (index % 5 * 5))).ToList();
        project.Survey(2020, spots.Select(spot => new Damage(Point(spot.X, spot.Y), Trees: spot.Aerial)));
        File.WriteAllLines(
            project["pairs.csv"],
            ["x,y,aerial_trees,field_trees", .. spots.Select(spot => $"{West + spot.X},{South + spot.Y},{spot.Aerial},{spot.Field}")]);

        project.Run("--stages", "density", "--set", $"density.uncertainty.count_error={form}").Succeeded();

        OutputRaster Raster(string folder) => OutputRaster.Read(project.Out, $"{folder}/beetle_2020");
        var (recorded, mean, difference) = (Raster("density"), Raster("density_mean"), Raster("density_difference"));
        Assert.Equal(1, mean[2100, 2100] * 4 / small, 0.06);
        Assert.Equal(1, mean[8100, 2100] * 4 / large, 0.06);
        Assert.DoesNotContain(
            mean.Values.Zip(recorded.Values, difference.Values), cell => Math.Abs(cell.First - cell.Second - cell.Third) > 1e-5);
        var summary = project.Out.Rows<DensityUncertainty>("WHERE agent = 'beetle'").Single();
        Assert.Equal((100, 200, Raster("density_sd").Values.Max()), (summary.Realisations, summary.Points, summary.PeakSd));
        Assert.Equal(1800, summary.MeanWeight, 50.0);

        var cells = project.Out.Rows<DensityFieldCell>("WHERE agent = 'beetle'");
        var fit = project.Out.Rows<DensityFieldComparison>("WHERE agent = 'beetle'").ToDictionary(row => row.Surface);
        Assert.Equal((200, 1800), (cells.Count, cells.Sum(cell => cell.FieldTreesPerHa * 4)));
        Assert.Equal(spots.Average(spot => (spot.Field / 4.0) - recorded[spot.X, spot.Y]), fit["recorded"].MeanDifference, 1e-9);
        Assert.Equal(
            Math.Sqrt(spots.Average(spot => Math.Pow((spot.Field / 4.0) - mean[spot.X, spot.Y], 2))),
            fit["corrected"].RootMeanSquareDifference, 1e-9);
        Assert.True(Math.Abs(fit["corrected"].MeanDifference) < Math.Abs(fit["recorded"].MeanDifference));
    }

    [Fact]
    public void Run_TooFewPairsOrNoPoints_SaysWhatWasDoneInstead()
    {
        using var project = new TestProject(Uncertain);
        project.Survey(2019, new Damage(Box(0, 0, 100, 100), Trees: 10));
        project.Survey(2020, new Damage(Point(5000, 5000), Trees: 10));
        File.WriteAllText(project["pairs.csv"], "aerial_trees,field_trees\n3,1\n5,2\n");

        var run = project.Run("--stages", "density").Succeeded();

        var summary = project.Out.Rows<DensityUncertainty>("WHERE agent = 'all'").Single();
        Assert.Equal((2020, CountError.None), (summary.Year, summary.CountError));
        Assert.Equal(10, summary.MeanWeight, 0.01);
        Assert.Contains(summary.Note, run.Error);
        Assert.Contains("2019 has no points", run.Error);
    }
}
