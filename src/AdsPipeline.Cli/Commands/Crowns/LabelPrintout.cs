using AdsPipeline.Cli.Printing;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Stages.FollowUp.Crowns;

namespace AdsPipeline.Cli.Commands.Crowns;

/// <summary>What `crowns --labels` prints.</summary>
internal static class LabelPrintout
{
    public static void Score(Printer print, LabelCheck check)
    {
        static object?[] Row(string measure, int count, int total)
        {
            var interval = LabelCheck.Interval(count, total);
            double? share = total > 0 ? (double)count / total : null;
            return [measure, count, total, Rounded(share), Rounded(interval?.Low), Rounded(interval?.High)];
        }

        var score = check.Score();
        print.Rows(
            ["measure", "count", "total", "share", "lower", "upper"],
            [
                Row("recall", score.Matched, score.Labels),
                Row("precision", score.Matched, score.Crowns),
                Row("dead_on_no_tree", score.DeadOffTrees, score.Dead),
            ]);
        print.Line();
        print.Line("Recall is the share of labelled trees found, and precision the share of crowns that are labelled trees.");
        print.Line("The last row is the red and grey crowns in no label. A tree that was not labelled counts as a mistake.");
        if (!check.IsWholeImage)
        {
            var area = check.Area;
            print.Line(
                $"The labels span less than half the image, so only columns {area.MinX:F0} to {area.MaxX:F0} "
                + $"of rows {area.MinY:F0} to {area.MaxY:F0} are scored.");
        }
    }

    public static void Suggest(
        Printer print, SettingSearch search, ThresholdSettings current, CrownCensus census, CancellationToken cancellation)
    {
        print.Line();
        if (search.HasTooFewLabels)
        {
            print.Line($"No settings are suggested: that takes at least {SettingSearch.FewestLabels} labelled trees.");
            return;
        }

        if (search.IsTooLarge)
        {
            print.Line($"No settings are suggested: the labels span over {SettingSearch.LargestHa} ha. Label one smaller area in full.");
            return;
        }

        var (suggestion, cuts) = search.Run(census, cancellation);
        foreach (var (minEvidence, score) in cuts)
        {
            print.Line($"--min-evidence {minEvidence,-4} gives {Shares(score)}");
        }

        print.Line();
        print.Line($"Suggested settings: {Options(suggestion?.Settings ?? current)}");
        print.Line(suggestion is null
            ? "These are the ones in use. No others did clearly better on trees that had no part in choosing them."
            : "Choosing settings on each half of the labels and trying them on the other gave "
                + $"{Shares(suggestion.After)}, against {Shares(suggestion.Before)} now.");
    }

    private static double? Rounded(double? share) => share is { } value ? Math.Round(value, 3) : null;

    private static string Shares(LabelScore score) =>
        $"recall {score.Recall:0.00} and " + (score.Precision is { } precision ? $"precision {precision:0.00}" : "no crowns");

    private static string Options(ThresholdSettings settings) =>
        $"--smoothing-m {settings.SmoothingM} --min-spacing-m {settings.MinSpacingM} "
        + $"--min-evidence {settings.MinEvidence} --min-red-evidence {settings.MinRedEvidence}";
}
