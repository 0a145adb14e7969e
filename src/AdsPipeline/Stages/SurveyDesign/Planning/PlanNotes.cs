using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>Why lines are whole although trimming was asked for.</summary>
internal enum WholeLines
{
    EndsUnknown,
    TooMuchMissed,
    NothingToCut,
}

/// <summary>What a plan says of how it was made, in whole sentences.</summary>
/// <param name="earlier">The surveys before the plan's year, including those that lack the measure.</param>
internal sealed class PlanNotes(PlanRequest request, IReadOnlyList<YearSeries> earlier, WholeLines whyWhole)
{
    private const double NotableMiss = 0.01;
    private const double NotableUnmeasured = 0.1;

    private bool IsAssisted => SamplingDesigns.UsesAuxiliary(request.Settings.Design);

    public IEnumerable<string> Notes(FlightPlan plan) => [.. OnTrimming(plan), .. OnPastYears(plan.Data), .. OnAuxiliary(plan.Data)];

    public IEnumerable<string> Warnings(FlightPlan plan)
    {
        if (Cautions.FewLines(plan.Lines.Count, plan.Summary.FrameSize) is { } few)
        {
            yield return few;
        }

        if (IsAssisted && plan.Data.AuxiliaryOf(request.Year) is null)
        {
            yield return $"There are no auxiliary values for {request.Year}, so the lines are drawn and judged as by `recommended`.";
        }

        if (request.Keep is not null && plan.KeptFrom is null && plan.Lines.Count < plan.Summary.FrameSize)
        {
            yield return $"No lines were kept: {plan.Lines.Count} are too few for both kept and new ones.";
        }
    }

    private static string Years(IEnumerable<YearSeries> years) => string.Join(", ", years.Select(year => year.Year));

    private IEnumerable<string> OnTrimming(FlightPlan plan)
    {
        if (!request.Settings.Trim || plan.Data.Frame.Strips is null)
        {
            yield break;
        }

        if (plan.Trim is not { } trim)
        {
            yield return whyWhole switch
            {
                WholeLines.TooMuchMissed =>
                    $"Lines are whole, because trimming them would have missed over {Trimming.MostMissed:0.#%} of past damage.",
                WholeLines.NothingToCut =>
                    "Lines are whole, because the ground to map and recent damage, with a safe margin, reach every transect's ends.",
                _ => "Lines are whole, because the results do not say where the forest ends. "
                    + "To trim them, run the `coverage` stage with `forest` or `study_area` set.",
            };
            yield break;
        }

        var saved = trim.KeptShare > 0.995 ? "under 1%" : $"{1 - trim.KeptShare:0%}";
        yield return $"Lines end {trim.MarginKm:0} km beyond the ground to map and recent damage, which takes {saved} off the transects.";
        var surveys = trim.YearsJudged == 1 ? "survey" : $"{trim.YearsJudged} surveys";
        yield return plan.Summary.TrimMissedShare is { } missed
            ? $"In the last {surveys}, lines trimmed in this way would have missed {LineTrim.Describe(missed)} of the damage."
            : "There is no past damage by which to judge what the trimming misses.";
        foreach (var (agent, share) in trim.MissedShares.Where(one => one.Key != Agent.All.Name && one.Value >= NotableMiss))
        {
            yield return $"They would have missed {share:0.#%} of {agent}. If it matters, name it among the plan's agents.";
        }
    }

    private IEnumerable<string> OnPastYears(PlanningData data)
    {
        var recent = earlier.TakeLast(Backtest.YearsJudged).ToList();
        if (recent.FindAll(year => year.LacksMeasure()) is [_, ..] lacking)
        {
            yield return $"Not used, because their damage has {data.Measure.Lack}: {Years(lacking)}.";
        }

        var used = recent.FindAll(year => !year.LacksMeasure());
        foreach (var year in used.Where(year => year.Kind == SurveyKind.Partial))
        {
            var share = year.FlownShare > 0.9995 ? "nearly all" : $"{year.FlownShare:0.#%}";
            yield return $"{year.Year} covered {share} of the ground to map, and informs only that part"
                + (year.IsHistory() ? "." : "; it is too little to judge the error by.");
        }

        if (used.FindAll(year => year.UnmeasuredShare(Agent.All.Name) > NotableUnmeasured) is [_, ..] patchy)
        {
            yield return $"Over a tenth of the damage has {data.Measure.Lack}, and so adds nothing, in {Years(patchy)}.";
        }
    }

    private IEnumerable<string> OnAuxiliary(PlanningData data)
    {
        if (data.AuxiliaryOf(request.Year) is not { } auxiliary)
        {
            yield break;
        }

        if (!IsAssisted)
        {
            yield return $"There are auxiliary values for {request.Year}, which only the design `assisted` uses.";
            yield break;
        }

        if (auxiliary.GapNote() is { } gaps)
        {
            yield return gaps;
        }

        var judged = data.Censuses.Where(year => year.IsHistory()).TakeLast(Backtest.YearsJudged);
        if (judged.Where(year => data.AuxiliaryOf(year.Year) is null).ToList() is [_, ..] without)
        {
            yield return $"Judged as by `recommended`, for want of auxiliary values: {Years(without)}.";
        }
    }
}
