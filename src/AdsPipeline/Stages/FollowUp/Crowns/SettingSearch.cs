using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>Settings that suit a user's labels better than those in use.</summary>
/// <param name="Before">The score of the settings in use.</param>
/// <param name="After">The score on each half of the labels, of the settings chosen on the other half.</param>
internal sealed record Suggestion(ThresholdSettings Settings, LabelScore Before, LabelScore After);

/// <param name="Suggestion">Null if no change holds up.</param>
/// <param name="Cuts">The score at each least evidence, with the other settings as they are.</param>
internal sealed record SearchResult(Suggestion? Suggestion, IReadOnlyList<(double MinEvidence, LabelScore Score)> Cuts);

/// <summary>
/// Tries a few settings on a labelled image. The best of many always looks better on the trees that
/// chose it, so a change is suggested only if choosing on each half of the labels helps the other.
/// </summary>
internal sealed class SettingSearch(IRgbImage image, double pixelM, ThresholdSettings current, LabelCheck check)
{
    public const int FewestLabels = 30;
    public const double LargestHa = 25;

    private const double LeastGain = 0.02;

    // Room around the labels for shadows and neighbours.
    private const double MarginM = 20;

    private static readonly double[] Smoothings = [0.4, 0.6, 0.9, 1.3];
    private static readonly double[] Spacings = [1.3, 2.5];
    private static readonly double[] Evidences = [0.5, 0.55, 0.6, 0.65, 0.7, 0.8];
    private static readonly double[] RedEvidences = [0.6, 0.8, 1];

    public bool HasTooFewLabels => check.Labels.Count < FewestLabels;

    public bool IsTooLarge => check.Area.Area * pixelM * pixelM > LargestHa * Geo.Units.SquareMetresPerHectare;

    /// <param name="whole">The pass over the whole image, whose sun the trials keep.</param>
    public SearchResult Run(CrownCensus whole, CancellationToken cancellation)
    {
        var trials = Trials(whole, cancellation).ToList();
        var before = trials[0];

        // Of equal scores the first wins, which is the settings in use. No gain may come from more false dead trees.
        Trial Best(Func<Trial, LabelScore> score) =>
            trials.Where(trial => score(trial).DeadOffTrees <= score(before).DeadOffTrees).MaxBy(trial => score(trial).F1)!;
        var first = Best(trial => trial.Second).First;
        var second = Best(trial => trial.First).Second;
        var chosen = Best(trial => trial.Both);
        var holds = first.F1 >= before.First.F1 && second.F1 >= before.Second.F1 && (first + second).F1 >= before.Both.F1 + LeastGain;
        var suggestion = holds && chosen.Settings != current ? new Suggestion(chosen.Settings, before.Both, first + second) : null;
        var cuts =
            from trial in trials
            where trial.Settings == current with { MinEvidence = trial.Settings.MinEvidence }
            orderby trial.Settings.MinEvidence
            select (trial.Settings.MinEvidence, trial.Both);
        return new SearchResult(suggestion, [.. cuts]);
    }

    private static IEnumerable<double> Choices(double inUse, double[] usual) =>
        usual.Append(inUse).Distinct().OrderBy(value => Math.Abs(value - inUse));

    private IEnumerable<Trial> Trials(CrownCensus whole, CancellationToken cancellation)
    {
        // The halves lie along the longer side, with as many labels in each.
        double Along(Coordinate place) => check.Area.Width >= check.Area.Height ? place.X : place.Y;
        var middle = check.Labels.Select(label => Along(label.EnvelopeInternal.Centre)).Order().ElementAt(check.Labels.Count / 2);
        var labels = check.Labels.ToLookup(label => Along(label.EnvelopeInternal.Centre) < middle);
        var firstHalf = new LabelMatch([.. labels[true]]);
        var secondHalf = new LabelMatch([.. labels[false]]);
        var all = new LabelMatch(check.Labels);

        // A crown goes with its label, or a tree on the line would be missed in one half and false in the other.
        bool IsInFirstHalf(Crown crown) =>
            Along(all.LabelsAt(crown.Centre) is [var label, ..] ? check.Labels[label].EnvelopeInternal.Centre : crown.Centre) < middle;
        var sizes =
            from smoothing in Choices(current.SmoothingM, Smoothings)
            from spacing in Choices(current.MinSpacingM, Spacings)
            select current with { SmoothingM = smoothing, MinSpacingM = spacing };
        foreach (var sized in sizes)
        {
            // One detection at the lowest cuts serves for the higher ones.
            var found = Detect(sized, whole, cancellation).ToLookup(IsInFirstHalf);
            var cuts =
                from evidence in Choices(current.MinEvidence, Evidences)
                from redEvidence in Choices(current.MinRedEvidence, RedEvidences)
                select sized with { MinEvidence = evidence, MinRedEvidence = redEvidence };
            foreach (var settings in cuts)
            {
                bool IsKept(Crown crown) =>
                    crown.Evidence >= (crown.Class == CrownClass.Red ? settings.MinRedEvidence : settings.MinEvidence);
                yield return new Trial(
                    settings, firstHalf.Score([.. found[true].Where(IsKept)]), secondHalf.Score([.. found[false].Where(IsKept)]));
            }
        }
    }

    private List<Crown> Detect(ThresholdSettings settings, CrownCensus whole, CancellationToken cancellation)
    {
        var margin = (int)(MarginM / pixelM);
        var area = check.Area;
        var part = new CellWindow(0, 0, image.Columns, image.Rows).Intersect(new CellWindow(
            (int)area.MinX - margin, (int)area.MinY - margin, (int)area.Width + (2 * margin), (int)area.Height + (2 * margin)));
        var thresholds = settings.ToThresholds() with
        {
            SunAzimuth = whole.SunAzimuth,
            MinEvidence = Math.Min(current.MinEvidence, Evidences[0]),
            MinRedEvidence = Math.Min(current.MinRedEvidence, RedEvidences[0]),
        };
        var strips = new CrownDetector(new ImagePart(image, part), pixelM, thresholds).Strips(1, cancellation);
        return
        [
            .. from crown in strips.SelectMany(strip => strip.Crowns)
               let placed = crown with { Box = crown.Box with { Column = crown.Box.Column + part.Column, Row = crown.Box.Row + part.Row } }
               where area.Contains(placed.Centre)
               select placed,
        ];
    }

    private sealed record Trial(ThresholdSettings Settings, LabelScore First, LabelScore Second)
    {
        public LabelScore Both => First + Second;
    }
}
