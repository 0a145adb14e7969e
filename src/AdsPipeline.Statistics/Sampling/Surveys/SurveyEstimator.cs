using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>
/// The total from lines as they were really flown: some kept from an earlier survey, some cut short, some missed.
/// A missed line's weight passes to its nearest flown neighbours. For a whole sample it is the estimator of
/// <see cref="RecommendedDesign"/>, or with auxiliary values that of <see cref="AssistedDesign"/>.
/// </summary>
internal static class SurveyEstimator
{
    /// <summary>The design's own estimator for a sample that was flown whole, and the general one otherwise.</summary>
    public static Estimate ForDesign(
        string design, IReadOnlyList<SampledLine> lines, double[] observed, IReadOnlyList<double> flownShares, DesignInputs inputs)
    {
        if (flownShares.All(share => share == 1) && !lines.Any(line => line.Kept))
        {
            // Should the design now draw differently, the probabilities that the lines were drawn with must prevail.
            var sized = SamplingDesigns.Create(design, inputs, lines.Count);
            if (lines.All(line => Math.Abs(sized.Probabilities![line.Rank] - line.Probability) < 1e-9))
            {
                return sized.Estimate([.. lines.Select(line => line.Rank)], observed);
            }
        }

        var used = SamplingDesigns.UsesAuxiliary(design) ? inputs : inputs with { Auxiliary = null };
        return Estimate(lines, observed, flownShares, used);
    }

    /// <param name="lines">In frame order.</param>
    /// <param name="observed">The damage mapped on each line.</param>
    /// <param name="flownShares">How much of each line was flown, from 0 to 1. At least two must be above zero.</param>
    public static Estimate Estimate(
        IReadOnlyList<SampledLine> lines, IReadOnlyList<double> observed, IReadOnlyList<double> flownShares, DesignInputs inputs)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(flownShares.Count(share => share > 0), 2, nameof(flownShares));
        var planned = lines.Select((line, index) => new FlownLine(line, observed[index], flownShares[index])).ToList();
        var panels = Panels(planned).ConvertAll(StandIns);
        var flown = panels.SelectMany(panel => panel).ToList();

        var auxiliary = inputs.Auxiliary ?? new double[inputs.FrameSize];
        double ExpandedAuxiliary(FlownLine line) => line.Planned.Weight * auxiliary[line.Planned.Rank];
        var fit = AuxiliaryFit.Of([.. flown.Select(line => line.Expanded)], [.. flown.Select(ExpandedAuxiliary)]);
        double Residual(FlownLine line) => line.Expanded - (fit.Slope * ExpandedAuxiliary(line));

        var seen = flown.Sum(line => line.Observed);
        var total = flown.Sum(line => line.StandsFor * Residual(line)) + (fit.Slope * SeriesMoments.Sum(auxiliary));
        var variance = panels.Sum(panel =>
            SuccessiveDifferences.Variance([.. panel.Select(Residual)], [.. panel.Select(line => line.Correction)]));
        var patchiness = Patchiness.Of(
            [.. flown.Select(line => line.Planned.Rank)],
            [.. flown.Select(line => line.Observed)],
            [.. flown.Select(line => line.Planned.Weight / line.Share * line.StandsFor)],
            inputs);
        return Intervals.Gamma(Math.Max(total, seen), variance * fit.Inflation, fit.DegreesOfFreedom, seen, patchiness);
    }

    /// <summary>Each panel is evenly spread on its own. One that has lost too many lines to show a variance joins the other.</summary>
    private static List<List<FlownLine>> Panels(List<FlownLine> lines)
    {
        var panels = lines.GroupBy(line => line.Planned.Kept).Select(panel => panel.ToList()).ToList();
        return panels.Exists(panel => panel.Count(line => line.Share > 0) < 2) ? [lines] : panels;
    }

    /// <summary>The flown lines, each with the number of planned lines that it stands for.</summary>
    private static List<FlownLine> StandIns(List<FlownLine> panel)
    {
        var flown = Enumerable.Range(0, panel.Count).Where(position => panel[position].Share > 0).ToList();
        return [.. flown.Select((position, index) =>
        {
            var before = index == 0 ? position : (position - flown[index - 1] - 1) / 2.0;
            var after = index == flown.Count - 1 ? panel.Count - 1 - position : (flown[index + 1] - position - 1) / 2.0;
            return panel[position] with { StandsFor = 1 + before + after };
        })];
    }

    private sealed record FlownLine(SampledLine Planned, double Observed, double Share)
    {
        public double StandsFor { get; init; } = 1;

        public double Expanded => Planned.Weight / Share * Observed;

        public double Correction => StandsFor * (StandsFor - ((1 - Planned.Correction) * Share));
    }
}
