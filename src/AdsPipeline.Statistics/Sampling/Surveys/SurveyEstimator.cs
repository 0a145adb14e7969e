using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>
/// The total from lines as they were really flown: some kept from an earlier survey, some cut short, some missed.
/// A missed line's weight passes to its nearest flown neighbours. For a whole sample it is <see cref="RecommendedDesign"/>'s estimator.
/// </summary>
internal static class SurveyEstimator
{
    /// <param name="lines">In frame order.</param>
    /// <param name="observed">The damage mapped on each line.</param>
    /// <param name="flownShares">How much of each line was flown, from 0 to 1. At least two must be above zero.</param>
    public static Estimate Estimate(
        IReadOnlyList<SampledLine> lines, IReadOnlyList<double> observed, IReadOnlyList<double> flownShares, DamageHistory history,
        int frameSize)
    {
        var all = Enumerable.Range(0, lines.Count).ToList();
        ArgumentOutOfRangeException.ThrowIfLessThan(all.Count(line => flownShares[line] > 0), 2, nameof(flownShares));

        // Each panel is evenly spread on its own. One that has lost too many lines to show a variance joins the other.
        var panels = all.GroupBy(line => lines[line].Kept).Select(panel => panel.ToList()).ToList();
        if (panels.Exists(panel => panel.Count(line => flownShares[line] > 0) < 2))
        {
            panels = [all];
        }

        List<double> seen = [], weights = [];
        var variance = 0.0;
        foreach (var panel in panels)
        {
            List<double> expanded = [], corrections = [];
            foreach (var (line, standsFor) in StandIns(panel, flownShares))
            {
                var weight = lines[line].Weight / flownShares[line];
                expanded.Add(weight * observed[line]);
                corrections.Add(standsFor * (standsFor - ((1 - lines[line].Correction) * flownShares[line])));
                seen.Add(observed[line]);
                weights.Add(weight * standsFor);
            }

            variance += SuccessiveDifferences.Variance([.. expanded], [.. corrections]);
        }

        var total = seen.Zip(weights, (value, weight) => value * weight).Sum();
        var missedPatch = RecommendedDesign.MissedPatch([.. seen], [.. weights], history, frameSize);
        return Intervals.Gamma(total, variance, SuccessiveDifferences.DegreesOfFreedom(seen.Count), seen.Sum(), missedPatch);
    }

    /// <summary>The flown lines, each with the number of planned lines that it stands for.</summary>
    private static IEnumerable<(int Line, double StandsFor)> StandIns(List<int> panel, IReadOnlyList<double> flownShares)
    {
        var flown = Enumerable.Range(0, panel.Count).Where(position => flownShares[panel[position]] > 0).ToList();
        return flown.Select((position, index) =>
        {
            var before = index == 0 ? position : (position - flown[index - 1] - 1) / 2.0;
            var after = index == flown.Count - 1 ? panel.Count - 1 - position : (flown[index + 1] - position - 1) / 2.0;
            return (panel[position], 1 + before + after);
        });
    }
}
