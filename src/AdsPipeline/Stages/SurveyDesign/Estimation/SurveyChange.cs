using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>The change from an earlier survey to a sample, on the transects that both covered.</summary>
internal sealed class SurveyChange
{
    private const int FewestLines = 4;

    // A larger shift in the share that has no rating or count would pass for a change in the damage.
    private const double MostUnmeasuredShift = 0.1;

    private readonly SamplingFrame frame;
    private readonly bool[] common;

    /// <param name="lines">One agent's lines in the sample.</param>
    public SurveyChange(EarlierSurvey earlier, IReadOnlyList<SurveyTotalLine> lines, SamplingFrame frame)
    {
        Earlier = earlier;
        this.frame = frame;
        common = [.. earlier.Covered.Zip(SurveyedGround.Of(lines, frame), (then, now) => then && now)];
        Transects = common.Count(both => both);

        var linesNow = lines.Count(IsFlownInCommon);
        IsMeasurable = IsWholeFrame || Math.Min(linesNow, earlier.LinesWithin(common) ?? linesNow) >= FewestLines;
    }

    public EarlierSurvey Earlier { get; }

    /// <summary>How many transects both surveys covered.</summary>
    public int Transects { get; }

    public bool IsWholeFrame => Transects == common.Length;

    public bool IsMeasurable { get; }

    /// <summary>The row with its change; or without one, and a sentence that says why where there is a reason to give.</summary>
    public (SurveyTotal Row, string? Reason) Apply(SurveyTotal now, IReadOnlyList<SurveyTotalLine> lines, SampleTotals totals)
    {
        if (Earlier.Total(now.Agent, common) is not { } then)
        {
            return (now, null);
        }

        var bothSawDamage = (now.Observed > 0 || now.UnmeasuredShare > 0) && (then.Total > 0 || then.UnmeasuredShare > 0);
        if (bothSawDamage && Math.Abs(now.UnmeasuredShare - then.UnmeasuredShare) > MostUnmeasuredShift)
        {
            return (now, $"No change is given for {now.Agent}: {now.UnmeasuredShare:0%} of its damage has {now.Measure.Lack}, "
                + $"against {then.UnmeasuredShare:0%} in {Earlier.Year}.");
        }

        var later = IsWholeFrame ? totals.Of(now.Agent) : totals.Of(now.Agent, common);
        var change = Change.Between(
            AsEstimate(then.Total, then.StandardError, then.Lower, then.Upper),
            AsEstimate(later.Total, later.StandardError, later.Lower, later.Upper),
            Correlation(Earlier.LinesOf(now.Agent), lines));
        var row = now with
        {
            EarlierYear = Earlier.Year,
            EarlierKind = Earlier.Kind,
            ChangeTransects = Transects,
            EarlierTotal = then.Total,
            Change = change.Total,
            ChangeStandardError = later.StandardError is null || then.StandardError is null ? null : change.StandardError,
            ChangeLower = then.Upper is null ? null : change.Lower,
            ChangeUpper = later.Upper is null ? null : change.Upper,
        };
        return (row, null);
    }

    private static Estimate AsEstimate(double total, double? standardError, double lower, double? upper) =>
        new(total, Math.Pow(standardError ?? 0, 2), lower, upper ?? total);

    private bool IsFlownInCommon(SurveyTotalLine line) => line.FlownShare > 0 && common[frame.RankOf(line.TransectId)];

    private double Correlation(IEnumerable<SurveyTotalLine> earlierLines, IEnumerable<SurveyTotalLine> laterLines)
    {
        static double Expanded(SurveyTotalLine line) => line.Weight * line.Damage!.Value / line.FlownShare;
        var earlier = earlierLines.Where(IsFlownInCommon).ToList();
        var later = laterLines.Where(IsFlownInCommon).ToList();
        var both = later.Join(earlier, line => line.TransectId, line => line.TransectId, (now, then) => (Expanded(then), Expanded(now)));
        return Change.Correlation([.. both], earlier.Count, later.Count);
    }
}
