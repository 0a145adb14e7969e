using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Plans;
using AdsPipeline.Report.Queries;

namespace AdsPipeline.Report.Answers;

/// <summary>What to fly next year, how far to trust its estimate and what it saves.</summary>
internal static class FlightAnswer
{
    /// <summary>Null if nothing could be planned; the warnings then say why.</summary>
    public static Answer? Of(Datasets data)
    {
        if (data.Rows<PlanSummary>("flight") is not [var plan])
        {
            return null;
        }

        var errors = data.Rows<PlanError>("flight_errors");
        var error = errors.Find(row => row is { PlannedFor: true } && row.Agent == Agent.All.Name)
            ?? errors.FindLast(row => row.PlannedFor);
        string[] sentences = [Error(error), Saving(plan)];
        var unit = $"of {Wording.Count(plan.FrameSize, "transect")}";
        return new(
            "flight", $"What should be flown in {plan.Year}?", $"{plan.SampleSize:N0}", unit, sentences, "flight_plan, flight_plan_error")
        {
            Caution = error is { YearsJudged: < 3 } ? $"The error is judged on only {Wording.Count(error.YearsJudged, "survey")}." : null,
        };
    }

    private static string Error(PlanError? error) => error is { RelativeError: { } usual, WorstRelativeError: { } worst }
        ? $"Expect a standard error of {Wording.Percent(usual)} on the total for "
            + $"{(error.Agent == Agent.All.Name ? "all damage" : Wording.Label(error.Agent))}, "
            + $"or a 95% margin of about ±{2 * usual * 100:N0}%."
            + (error.YearsJudged > 1 ? $" In the worst of {error.YearsJudged} past years it would have been {Wording.Percent(worst)}." : "")
        : "No past survey has the damage and coverage to judge the error by.";

    private static string Saving(PlanSummary plan) => plan.SavingShare > 0
        ? $"That saves {Wording.Percent(plan.SavingShare)} of the cost of a full survey"
            + (plan is { Hours: { } hours, FullSurveyHours: { } full } ? $": {hours:N1} hours in the air in place of {full:N1}." : ".")
        : "That saves nothing against a full survey.";
}
