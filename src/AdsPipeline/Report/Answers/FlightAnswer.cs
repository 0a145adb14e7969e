using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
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

        var planned = data.Rows<PlanError>("flight_errors").Where(row => row.PlannedFor);
        return Of(plan, planned.MaxBy(row => row.RelativeError));
    }

    /// <param name="error">That of the least sure of the agents that the plan is for.</param>
    public static Answer Of(PlanSummary plan, PlanError? error)
    {
        var isFull = plan.SampleSize == plan.FrameSize;
        var observers = error?.RelativeError is null ? null : Cautions.SamplingAlone;
        string?[] sentences = isFull
            ? ["That is a full survey, which has no sampling error."]
            : [Saving(plan), Error(plan, error), Assured(plan)];
        var limits = $"{Trimming(plan)} {(isFull ? null : observers)}".Trim();
        var fewSurveys = !isFull && error is { YearsJudged: 1 or 2 }
            ? $"The error is judged on only {Wording.Count(error.YearsJudged, "survey")}."
            : null;
        var cautions = $"{Cautions.FewLines(plan.SampleSize, plan.FrameSize)} {fewSurveys}".Trim();
        return new Answer(
            "flight",
            $"What should be flown in {plan.Year}?",
            $"{plan.SampleSize:N0}",
            $"of {Wording.Count(plan.FrameSize, "transect")}",
            [.. sentences.OfType<string>()],
            "flight_plan, flight_plan_error")
        {
            Caution = cautions == "" ? null : cautions,
            SmallPrint = limits == "" ? null : limits,
        };
    }

    private static string Error(PlanSummary plan, PlanError? error)
    {
        if (error is not { RelativeError: { } usual, WorstRelativeError: { } worst })
        {
            return "No past survey has the damage and coverage to judge the error by.";
        }

        var total = plan.Measure switch
        {
            DamageMeasure.Trees => "count of trees",
            DamageMeasure.AffectedHa => "affected area",
            _ => "total",
        };
        var agent = error.Agent == Agent.All.Name ? "all damage" : Wording.Label(error.Agent);
        var atWorst = $" In the worst of {error.YearsJudged} past years, that error would have been {Wording.Percent(worst)}.";
        return $"In a typical year, expect a standard error of {Wording.Percent(usual)} on the {total} for {agent}, "
            + $"or {Cautions.Margin(usual)}."
            + (error.YearsJudged > 1 ? atWorst : "");
    }

    private static string? Assured(PlanSummary plan) => plan.Assurance != PlanSettings.TypicalYear && plan.AssuredError is { } assured
        ? $"In {Wording.Percent(plan.Assurance)} of years it should be at most {Wording.Percent(assured)}."
        : null;

    private static string? Trimming(PlanSummary plan) => plan switch
    {
        { TrimMarginKm: null } => null,
        { TrimMissedShare: { } missed } =>
            $"Lines end where there is nothing to map, which would have missed {LineTrim.Describe(missed)} of the past damage.",
        _ => "Lines end where there is nothing to map; there is no past damage to show what that misses.",
    };

    private static string Saving(PlanSummary plan) => plan.SavingShare > 0
        ? $"The plan saves {Wording.Percent(plan.SavingShare)} of the cost of a full survey"
            + (plan is { Hours: { } hours, FullSurveyHours: { } full } ? $": {hours:N1} hours in the air, not {full:N1}." : ".")
        : "The plan saves nothing against a full survey.";
}
