using AdsPipeline.Statistics.Trends;

namespace AdsPipeline.Statistics.Tests.Trends;

public class TrendClassifierTests
{
    // H is a hot survey, c a cold one.
    [Theory]
    [InlineData(".........H", 0, "New")]
    [InlineData("c........H", 0, "New")]
    [InlineData(".......HHH", 3, "Consecutive")]
    [InlineData("..HHHHHHHH", 3, "Consecutive")]
    [InlineData(".HHHHHHHHH", 3, "Intensifying")]
    [InlineData("HHHH.HHHHH", 1.9, "Persistent")]
    [InlineData("HHHHHHHHHH", -2, "Diminishing")]
    [InlineData("..H...H.HH", 0, "Sporadic")]
    [InlineData("..H..c..HH", 0, "Oscillating")]
    [InlineData("HHHHHHHHH.", -3, "Historical")]
    public void Classify_EachHistory_GetsItsClassAndTheColdOneWhenMirrored(string history, double trendZ, string expected)
    {
        var scores = Scores(history);

        Assert.Equal(expected, $"{TrendClassifier.Classify(scores, trendZ)}");
        Assert.Equal($"{expected}Cold", $"{TrendClassifier.Classify([.. scores.Select(z => -z)], -trendZ)}");
    }

    [Theory]
    [InlineData("..........")]
    [InlineData("HHHHHHHH..")]
    [InlineData("..c..H....")]
    public void Classify_NeitherHotNowNorNearlyAlways_HasNoPattern(string history) =>
        Assert.Equal(TrendClass.NoPattern, TrendClassifier.Classify(Scores(history), -3));

    [Fact]
    public void Classify_LongHotAndNowCold_GoesByTheLatestSurvey() =>
        Assert.Equal(TrendClass.NewCold, TrendClassifier.Classify(Scores("HHHHHHHHHc"), null));

    private static double[] Scores(string history) =>
        [.. history.Select(survey => survey switch { 'H' => 2.5, 'c' => -2.5, _ => 1.9 })];
}
