using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Model.Plans;

[Table("survey_estimate", "Totals estimated from a sample of lines by `adspipe estimate`. Runs leave them in place.", Accumulates = true)]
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
    [Column("The year that the change is measured from; NULL if there is none.")] int? EarlierYear,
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
