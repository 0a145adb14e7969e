using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Model.Plans;

[Table("survey_estimate", "Footprints estimated from a sample by `adspipe estimate`. Runs leave them in place.", Accumulates = true)]
internal sealed record SurveyEstimate(
    int Year,
    string Agent,
    [Column(SamplingColumns.Design)] string Design,
    [Column("Lines in the plan.")] int LinesPlanned,
    [Column("Those that were flown, wholly or in part.")] int LinesFlown,
    [Column("The footprint seen on them.")] double ObservedHa,
    [Column("The estimated footprint on the whole frame.")] double TotalHa,
    [Column("Its standard error; NULL if a sample saw no damage.")] double? StandardErrorHa,
    [Column("The lower limit of its 95% interval.")] double LowerHa,
    [Column("The upper limit; NULL if neither the sample nor recent years had damage to judge by.")] double? UpperHa,
    [Column("The year that the change is measured from; NULL unless both surveys covered the whole frame.")] int? EarlierYear,
    [Column("Whether that year was a census or a sample.")] SurveyKind? EarlierKind,
    [Column("That year's total on the frame.")] double? EarlierTotalHa,
    [Column("This year's total less that year's.")] double? ChangeHa,
    [Column("The change's standard error.")] double? ChangeStandardErrorHa,
    [Column("The lower limit of the change's 95% interval.")] double? ChangeLowerHa,
    [Column("Its upper limit.")] double? ChangeUpperHa,
    [Column("What was assumed, in words; NULL if nothing was.")] string? Assumptions,
    [Column("Identifies the frame. Only totals of one frame are compared.")] string FrameHash);

[Table("survey_estimate_line", "The planned lines behind survey_estimate, and the damage seen on each.", Accumulates = true)]
internal sealed record SurveyEstimateLine(
    int Year,
    string Agent,
    int TransectId,
    [Column("The chance that the draw took this transect.")] double InclusionProbability,
    [Column("Its weight in the plan, before any lines were missed.")] double Weight,
    [Column("The share of the line that was flown, 0 to 1.")] double FlownShare,
    [Column("The agent's footprint on it; NULL if it was not flown.")] double? FootprintHa);

[Table("survey_total", "Totals estimated by `adspipe estimate` in any measure, with their change on common ground.", Accumulates = true)]
internal sealed record SurveyTotal(
    int Year,
    string Agent,
    [Column(SamplingColumns.Measure)] DamageMeasure Measure,
    [Column(SamplingColumns.Design)] string Design,
    [Column("Lines in the plan.")] int LinesPlanned,
    [Column("Those that were flown, wholly or in part.")] int LinesFlown,
    [Column("The damage seen on them.")] double Observed,
    [Column("The estimated damage on the whole frame.")] double Total,
    [Column("Its standard error; NULL if a sample saw no damage.")] double? StandardError,
    [Column("The lower limit of its 95% interval, which covers sampling alone.")] double Lower,
    [Column("The upper limit; NULL if neither the sample nor recent years had damage to judge by.")] double? Upper,
    [Column("The share of the damage seen that has no rating, count or area, and so adds nothing.")] double UnmeasuredShare,
    [Column("The year that the change is measured from; NULL if there is none.")] int? EarlierYear,
    [Column("Whether that year was a census, partial or a sample.")] SurveyKind? EarlierKind,
    [Column("The transects that both surveys covered. The change is for these alone.")] int? ChangeTransects,
    [Column("That year's total on them.")] double? EarlierTotal,
    [Column("This year's total on them, less that year's.")] double? Change,
    [Column("The change's standard error.")] double? ChangeStandardError,
    [Column("The lower limit of the change's 95% interval.")] double? ChangeLower,
    [Column("Its upper limit.")] double? ChangeUpper,
    [Column("What was assumed, in words; NULL if nothing was.")] string? Assumptions,
    [Column("Identifies the frame. Only totals of one frame are compared.")] string FrameHash)
{
    public static SurveyTotal Of(SurveyEstimate row, int frameSize) => new(
        row.Year, row.Agent, DamageMeasure.FootprintHa, row.Design, row.LinesPlanned, row.LinesFlown,
        row.ObservedHa, row.TotalHa, row.StandardErrorHa, row.LowerHa, row.UpperHa, UnmeasuredShare: 0,
        row.EarlierYear, row.EarlierKind, row.EarlierYear is null ? null : frameSize, row.EarlierTotalHa,
        row.ChangeHa, row.ChangeStandardErrorHa, row.ChangeLowerHa, row.ChangeUpperHa, row.Assumptions, row.FrameHash);

    /// <summary>A footprint as a row of survey_estimate, whose change is always for the whole frame.</summary>
    public SurveyEstimate AsFootprint(int frameSize)
    {
        var whole = ChangeTransects == frameSize ? this : null;
        return new SurveyEstimate(
            Year, Agent, Design, LinesPlanned, LinesFlown, Observed, Total, StandardError, Lower, Upper,
            whole?.EarlierYear, whole?.EarlierKind, whole?.EarlierTotal,
            whole?.Change, whole?.ChangeStandardError, whole?.ChangeLower, whole?.ChangeUpper, Assumptions, FrameHash);
    }
}

[Table("survey_total_line", "The planned lines behind survey_total, and the damage seen on each.", Accumulates = true)]
internal sealed record SurveyTotalLine(
    int Year,
    string Agent,
    [Column(SamplingColumns.Measure)] DamageMeasure Measure,
    int TransectId,
    [Column("The chance that the draw took this transect.")] double InclusionProbability,
    [Column("Its weight in the plan, before any lines were missed.")] double Weight,
    [Column("The share of the line that was flown, 0 to 1.")] double FlownShare,
    [Column("Whether the surveyed areas leave out part of the line, which was then taken to have no damage.")] bool IsShort,
    [Column("The agent's damage on it; NULL if it was not flown.")] double? Damage)
{
    public static SurveyTotalLine Of(SurveyEstimateLine row) => new(
        row.Year, row.Agent, DamageMeasure.FootprintHa, row.TransectId, row.InclusionProbability, row.Weight, row.FlownShare,
        IsShort: false, row.FootprintHa);

    public SurveyEstimateLine AsFootprint() => new(Year, Agent, TransectId, InclusionProbability, Weight, FlownShare, Damage);
}
