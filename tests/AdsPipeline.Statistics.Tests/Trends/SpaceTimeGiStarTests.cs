using AdsPipeline.Statistics.Trends;

namespace AdsPipeline.Statistics.Tests.Trends;

public class SpaceTimeGiStarTests
{
    private const int Columns = 7, Rows = 5, Surveys = 10;

    // From bench/peers/trend_spdep.R: spdep's localG, and R's cor.test.
    [Theory]
    [InlineData(0, 0, 3.935480, new[] { -0.69381, 0.12017, 1.51673, 1.66120, 1.85383, 2.67250, 3.92459, 5.27299, 5.41746, 5.46562 })]
    [InlineData(2, 2, 0.715542, new[] { -0.51468, 0.30557, 0.40346, -0.90175, -1.10962, -1.07405, -0.47756, 0.27294, -0.11863, 0.66450 })]
    [InlineData(3, 1, -0.729800, new[] { -0.65111, -0.70597, -0.67334, 0.07715, -0.74229, -2.10908, -1.97855, -0.96702, -0.02074 })]
    [InlineData(5, 1, 1.467599, new[] { -1.03561, -0.89722, -0.79373, -0.89722, -1.56533, -1.72512, -0.44877, 0.96557, 1.51750 })]
    [InlineData(6, 4, -0.425596, new[] { -0.69381, -0.31325, 0.40911, 0.45727, -1.57357, -1.51718, -1.51718, -1.51718, -0.45772 })]
    public void Score_AStackWithAHalfFlownSurvey_EqualsSpdep(int column, int row, double trendZ, double[] expected)
    {
        var scores = Scores(column, row, Synthetic);

        Assert.Equal(expected, scores, (one, other) => Math.Abs(one - other) < 1e-5);
        Assert.Equal(trendZ, MannKendall.Z(scores).Value, 1e-6);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(0.1f)]
    [InlineData(float.NaN)]
    public void Score_NothingVaries_IsUndefined(float value) => Assert.Empty(Scores(1, 1, (_, _, _) => value));

    private static double[] Scores(int column, int row, Func<int, int, int, float> valueAt)
    {
        // With a margin of absent cells.
        const int Width = Columns + 2;
        float[] Padded(int survey) =>
        [
            .. from down in Enumerable.Range(-1, Rows + 2)
               from across in Enumerable.Range(-1, Width)
               select across is < 0 or Columns || down is < 0 or Rows ? float.NaN : valueAt(across, down, survey),
        ];

        var stack = Enumerable.Range(0, Surveys).Select(Padded).ToList();
        var present = stack.SelectMany(values => values).Where(float.IsFinite).Select(value => (double)value).ToList();
        var giStar = new SpaceTimeGiStar(new(present.Count, present.Sum(), present.Sum(value => value * value)), reach: 1);
        var history = new CellHistory(giStar, Surveys);
        history.Read([.. stack.Select(values => Neighbourhood.Around(((row + 1) * Width) + column + 1, values, Width, reach: 1))]);
        return history.Scores.ToArray();
    }

    private static float Synthetic(int column, int row, int survey)
    {
        if ((survey == 4 && column >= 3) || (column == 6 && row == 0))
        {
            return float.NaN;
        }

        var code = ((column * 7) + (row * 13) + (survey * 29) + (column * row * survey)) % 17;
        return (code < 11 ? 0 : code / 32f) + (column < 2 && row < 2 ? survey / 16f : 0);
    }
}
