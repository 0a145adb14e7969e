using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Model.Plans;

[Table("flight_plan", "What to fly in the year after the latest survey: one row, or none if the `plan` settings cannot be met.")]
internal sealed record PlanSummary(
    [Column("The year to be flown.")] int Year,
    [Column(SamplingColumns.Design)] string Design,
    [Column("Lines to fly.")] int SampleSize,
    [Column("Transects in the frame.")] int FrameSize,
    [Column("The agents that it is planned for, separated by commas.")] string Agents,
    [Column("How the number of lines was chosen, in words.")] string Basis,
    [Column("Distance along the lines.")] double? SurveyKm,
    [Column("Distance from each line's end to the next one's start.")] double? FerryKm,
    [Column("Flying time for both, without turns or the way from the airfield.", "h")] double? Hours,
    [Column("The cost of the flight.")] double Cost,
    [Column("How it was priced, in words.")] string CostBasis,
    [Column("Both distances for a survey of every transect, trimmed alike.")] double? FullSurveyKm,
    [Column("Its flying time.", "h")] double? FullSurveyHours,
    [Column("Its cost.")] double FullSurveyCost,
    [Column("The full survey's cost less this plan's.")] double Saving,
    [Column("That as a share of the full survey's cost, 0 to 1.")] double SavingShare,
    [Column(SamplingColumns.Measure)] DamageMeasure Measure = DamageMeasure.FootprintHa,
    [Column("How far lines run on beyond the forest and recent damage; NULL for whole lines.")] double? TrimMarginKm = null,
    [Column("The share of all damage in recent years that lines trimmed in this way would have missed.")] double? TrimMissedShare = null,
    [Column("The share of years for which assured_error is given.")] double Assurance = PlanSettings.TypicalYear,
    [Column("The relative standard error that is not exceeded in that share of years, for the worst of the plan's agents.")]
    double? AssuredError = null);

[Table("flight_plan_line", "The lines of flight_plan, in flying order.")]
internal sealed record PlanLine(
    [Column("The year to be flown.")] int Year,
    [Column("1 for the first line flown.")] int FlightOrder,
    int TransectId,
    [Column("The chance that the draw took this transect.")] double InclusionProbability,
    [Column("What its damage is multiplied by in the estimated total.")] double Weight,
    [Column("Whether it was kept from an earlier plan.")] bool Kept,
    [Column("The line's length, as trimmed.")] double? LengthKm,
    [Column("The distance from the end of the line before.")] double? FerryKm,
    [Column("Flying time for both.", "h")] double? Hours,
    [Column("The line's part of the cost.")] double Cost,
    [Column("The line to fly, in the direction of flight, as well-known binary in the project's CRS.")] byte[]? GeomWkb);

[Table("flight_plan_error", "The error to expect: that of the same plan in recent years, made each time from earlier years only.")]
internal sealed record PlanError(
    [Column("The year to be flown.")] int Year,
    string Agent,
    [Column("Whether the lines were chosen with this agent in mind.")] bool PlannedFor,
    [Column("Recent years with damage on which the plan was judged; ten at most.")] int YearsJudged,
    [Column("The median relative standard error in those years; a 95% margin is about twice this.")] double? RelativeError,
    [Column("The relative standard error in the worst of them.")] double? WorstRelativeError);
