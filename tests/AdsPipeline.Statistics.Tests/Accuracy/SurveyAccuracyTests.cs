using AdsPipeline.Statistics.Accuracy;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Statistics.Tests.Accuracy;

public class SurveyAccuracyTests
{
    private static readonly SurveyAccuracy Morice = new(SharedErrorMatrix.Pairs);

    [Fact]
    public void Full_ReproducesTable2()
    {
        Assert.Equal(5512, Morice.Pairs);
        Assert.Equal(0.174, Morice.ShareWithin(0), 0.0005);
        Assert.Equal(0.174, Morice.Full.Agreement, 0.0005);
        Assert.Equal(SharedErrorMatrix.Sites, Rows(Morice.Full)[1..]);
        Assert.Equal(
            [39.7, 61.7, 82.3, 84.3, 85.9, 88.3, 90.0, 88.5, 82.8, 90.0, 81.8, 91.4, 82.4, 87.5, 95.2, 84.8, 92.3, 83.8, 92.6],
            Enumerable.Range(1, 19).Select(place => Math.Round(100 * Morice.Full.Commission(place).Value, 1)));
        Assert.Equal(
            [81.5, 76.8, 63.1, 72.8, 64.2, 78.6, 86.6, 76.5, 90.3, 68.3, 94.4, 78.4, 94.7, 96.0, 82.7, 87.5, 92.1, 75.4, 92.0],
            Enumerable.Range(1, 19).Select(place => 100 * Morice.Full.Omission(place).Value),
            (printed, computed) => Math.Abs(printed - computed) < 0.1);
    }

    [Fact]
    public void Classed_ReproducesTable3WithItsMisprintCorrected()
    {
        Assert.Equal(["0", "1-5", "6-10", ">10"], Morice.Classed.Classes.Select(counts => counts.Label));
        Assert.Equal([[0, 0, 0, 0], [992, 2100, 244, 72], [296, 483, 445, 205], [185, 95, 101, 294]], Rows(Morice.Classed));
        Assert.Equal(0.3838, Morice.Classed.Commission(1).Value, 5e-5);
        Assert.Equal(0.6886, Morice.Classed.Commission(2).Value, 5e-5);
        Assert.Equal(0.2158, Morice.Classed.Omission(1).Value, 5e-5);
        Assert.Equal(0.4851, Morice.Classed.Omission(3).Value, 5e-5);
        Assert.Null(Morice.Classed.Commission(0));
        Assert.Null(Morice.Classed.Omission(0));
    }

    [Fact]
    public void Measures_MatchAWorkedExample()
    {
        // Errors of 0, 1, -2 and 13 trees: mean 3, variance 46, and t = 3.182446 on 3 degrees of freedom.
        var accuracy = new SurveyAccuracy([new(0, 0), new(3, 2), new(4, 6), new(15, 2)]);
        Assert.Equal([0.25, 0.5, 0.75, 0.75, 0.75], SurveyAccuracy.PublishedMargins.Select(accuracy.ShareWithin));
        Assert.Equal((3, 1.2, 4), (accuracy.Bias, accuracy.RelativeBias, accuracy.MeanAbsoluteError));
        Assert.Equal((0.5, 0.25), (accuracy.OvercountedShare, accuracy.UndercountedShare));
        Assert.Equal(Math.Sqrt(174 / 4.0), accuracy.RootMeanSquareError, 1e-12);
        Assert.Equal(3.182446 * Math.Sqrt(46 / 4.0), accuracy.BiasMargin.Value, 1e-5);
        Assert.Equal(0, accuracy.Full.Omission(0));
    }

    [Fact]
    public void Measures_AreNullWhenUndefined()
    {
        var accuracy = new SurveyAccuracy([new(4, 0)]);
        Assert.Null(accuracy.BiasMargin);
        Assert.Null(accuracy.RelativeBias);
        Assert.Null(accuracy.Full.Omission(4));
        Assert.Throws<ArgumentException>(() => new SurveyAccuracy([]));
    }

    private static int[][] Rows(ErrorMatrix matrix) =>
        [.. matrix.Classes.Select((_, aerial) => matrix.Classes.Select((_, field) => matrix[aerial, field]).ToArray())];
}
