using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.Trends;

/// <summary>One cell's scores over the surveys that flew it, and its class. Read one cell after another, on one thread.</summary>
internal sealed class CellHistory(SpaceTimeGiStar giStar, int surveys)
{
    private readonly double[] scores = new double[surveys];

    // The survey before lifts a score, but ground with no damage around it is never hot.
    private readonly double[] heat = new double[surveys];

    /// <summary>The surveys that gave the cell a score.</summary>
    public int Surveys { get; private set; }

    public int HotSurveys { get; private set; }

    /// <summary>The place of the last with a score among all the surveys.</summary>
    public int Last { get; private set; }

    public int? LastHot { get; private set; }

    public ReadOnlySpan<double> Scores => scores.AsSpan(0, Surveys);

    /// <param name="neighbourhoods">One for each survey, the earliest first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<Neighbourhood> neighbourhoods)
    {
        Surveys = 0;
        HotSurveys = 0;
        LastHot = null;
        for (var survey = 0; survey < neighbourhoods.Length; survey++)
        {
            var now = neighbourhoods[survey];
            if (giStar.Score(now, survey > 0 ? neighbourhoods[survey - 1] : default) is not { } score)
            {
                continue;
            }

            scores[Surveys] = score;
            heat[Surveys] = now.Sum > 0 ? score : Math.Min(0, score);
            if (TrendClassifier.IsHot(heat[Surveys]))
            {
                HotSurveys++;
                LastHot = survey;
            }

            Last = survey;
            Surveys++;
        }
    }

    public (TrendClass Class, double? TrendZ) Classify()
    {
        var trendZ = MannKendall.Z(Scores);
        return (TrendClassifier.Classify(heat.AsSpan(0, Surveys), trendZ), trendZ);
    }
}
