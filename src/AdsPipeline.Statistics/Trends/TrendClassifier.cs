namespace AdsPipeline.Statistics.Trends;

/// <summary>Names the history of a cell's Gi* scores.</summary>
internal static class TrendClassifier
{
    /// <summary>A score beyond this is hot or cold, and a trend beyond it is a rise or a fall.</summary>
    public const double Critical = 1.96;

    private const int ColdOffset = TrendClass.NewCold - TrendClass.New;

    public static bool IsHot(double score) => score >= Critical;

    /// <param name="scores">Those of the surveys that flew the cell, the earliest first; at least one.</param>
    /// <param name="trendZ">Their Mann-Kendall score.</param>
    public static TrendClass Classify(ReadOnlySpan<double> scores, double? trendZ)
    {
        var hot = OnSide(1, scores, trendZ ?? 0);
        var cold = OnSide(-1, scores, trendZ ?? 0);

        // What the latest survey shows comes before what used to be.
        var isCold = cold != TrendClass.NoPattern && (hot == TrendClass.NoPattern || scores[^1] <= -Critical);
        return isCold ? cold + ColdOffset : hot;
    }

    /// <param name="side">1 for hot; -1 for cold, which is read as if it were hot.</param>
    private static TrendClass OnSide(int side, ReadOnlySpan<double> scores, double trendZ)
    {
        int hotSurveys = 0, finalRun = 0;
        var wasOpposite = false;
        foreach (var score in scores)
        {
            var isHot = IsHot(side * score);
            hotSurveys += isHot ? 1 : 0;
            finalRun = isHot ? finalRun + 1 : 0;
            wasOpposite |= IsHot(-side * score);
        }

        var isNearlyAlways = 10 * hotSurveys >= 9 * scores.Length;
        if (finalRun == 0)
        {
            return isNearlyAlways ? TrendClass.Historical : TrendClass.NoPattern;
        }

        if (isNearlyAlways)
        {
            return (side * trendZ) switch
            {
                >= Critical => TrendClass.Intensifying,
                <= -Critical => TrendClass.Diminishing,
                _ => TrendClass.Persistent,
            };
        }

        if (finalRun == hotSurveys)
        {
            return finalRun == 1 ? TrendClass.New : TrendClass.Consecutive;
        }

        return wasOpposite ? TrendClass.Oscillating : TrendClass.Sporadic;
    }
}
