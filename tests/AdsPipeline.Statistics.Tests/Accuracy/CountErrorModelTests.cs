using AdsPipeline.Statistics.Accuracy;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Statistics.Tests.Accuracy;

public class CountErrorModelTests
{
    // The reference fits are R's optim on the same binned likelihood, built from pgamma.
    [Theory]
    [InlineData(CountErrorForm.Published, 0, 0.2672351, 0.7982506, 7.2791567)]
    [InlineData(CountErrorForm.Conditional, 0, 0.2910798, 1.0832476, 2.7669349)]
    [InlineData(CountErrorForm.Conditional, 1, 0.2071379, 1.4462496, 5.0017743)]
    [InlineData(CountErrorForm.Conditional, 2, 0.2740741, 1.1586193, 14.2196722)]
    public void Fit_MatchesROnThePublishedPairs(CountErrorForm form, int place, double zeroShare, double shape, double scale)
    {
        var model = CountErrorModel.Fit(SharedErrorMatrix.Pairs, form);
        var fit = model.Fits[place].Distribution;
        Assert.Equal(zeroShare, fit.ZeroShare, 1e-7);
        Assert.Equal(1, fit.Shape / shape, 1e-4);
        Assert.Equal(1, fit.Scale / scale, 1e-4);
        Assert.Null(model.Fallback);
    }

    [Theory]
    [InlineData(CountErrorForm.Published, 1, 4.64)]
    [InlineData(CountErrorForm.Published, 300, 4.64)]
    [InlineData(CountErrorForm.Conditional, 0.3, 2.50)]
    [InlineData(CountErrorForm.Conditional, 5.4, 2.50)]
    [InlineData(CountErrorForm.Conditional, 10, 6.13)]
    [InlineData(CountErrorForm.Conditional, 10.5, 12.32)]
    public void Draw_GivesWholeCountsWithTheFieldMeanOfTheClass(CountErrorForm form, double aerialTrees, double fieldMean)
    {
        var model = CountErrorModel.Fit(SharedErrorMatrix.Pairs, form);
        var random = new RandomSource(1);
        var draws = Enumerable.Range(0, 100_000).Select(_ => model.Draw(aerialTrees, random)).ToList();
        Assert.DoesNotContain(draws, draw => draw < 0 || !double.IsInteger(draw));
        Assert.Equal(1, draws.Average() / model.Mean(aerialTrees), 0.02);
        Assert.Equal(1, model.Mean(aerialTrees) / fieldMean, 0.01);
    }

    [Fact]
    public void Fit_ThinClassFallsBackAndSaysSo()
    {
        List<CountPair> pairs = [.. SharedErrorMatrix.Pairs.Where(pair => pair.AerialTrees <= 10), new(40, 35)];
        var model = CountErrorModel.Fit(pairs, CountErrorForm.Conditional);
        Assert.StartsWith("Aerial class >10 uses the fit to all pairs", model.Fallback);
        Assert.Equal(CountErrorModel.Fit(pairs, CountErrorForm.Published).Mean(40), model.Mean(40));
    }

    [Fact]
    public void Obstacle_NamesWhatIsLacking()
    {
        List<CountPair> few = [.. Enumerable.Range(0, 30).Select(trees => new CountPair(trees, trees))];
        Assert.Contains("(29, where a fit needs 30)", CountErrorModel.Obstacle(few));
        Assert.Null(CountErrorModel.Obstacle([.. few, new(1, 1)]));
        Assert.Contains("different field counts", CountErrorModel.Obstacle([.. Enumerable.Repeat(new CountPair(3, 2), 50)]));
        Assert.Throws<ArgumentException>(() => CountErrorModel.Fit(few, CountErrorForm.Published));
    }
}
