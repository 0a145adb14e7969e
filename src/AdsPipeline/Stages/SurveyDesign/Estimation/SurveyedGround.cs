using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>Which transects of the frame a survey can speak for.</summary>
internal static class SurveyedGround
{
    public static bool[] Of(YearSeries survey, int frameSize) =>
        [.. Enumerable.Range(0, frameSize).Select(survey.IsFlownWhole)];

    /// <summary>
    /// A sample speaks for the transects nearest to each of its lines. A lone line that was missed or cut short is filled in
    /// from the flown ground around it, but two in a row leave ground that nobody saw, and so does a line that is short.
    /// </summary>
    /// <param name="lines">One agent's, in frame order.</param>
    public static bool[] Of(IReadOnlyList<SurveyTotalLine> lines, SamplingFrame frame)
    {
        bool IsIncomplete(int line) => line >= 0 && line < lines.Count && (lines[line].FlownShare < 1 || lines[line].IsShort);
        bool IsLost(int line) => lines[line].IsShort || (IsIncomplete(line) && (IsIncomplete(line - 1) || IsIncomplete(line + 1)));

        int[] ranks = [.. lines.Select(line => frame.RankOf(line.TransectId))];
        var covered = new bool[frame.Ids.Length];
        var nearest = 0;
        for (var rank = 0; rank < covered.Length; rank++)
        {
            while (nearest + 1 < ranks.Length && ranks[nearest + 1] - rank < rank - ranks[nearest])
            {
                nearest++;
            }

            covered[rank] = !IsLost(nearest);
        }

        return covered;
    }
}
