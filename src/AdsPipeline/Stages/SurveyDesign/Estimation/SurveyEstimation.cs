using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>A year's estimates, with the lines behind them and what the user must know of them.</summary>
/// <param name="Notes">What was assumed, in whole sentences.</param>
/// <param name="Warnings">Reasons not to trust the figures.</param>
internal sealed record YearEstimate(List<SurveyTotal> Totals, List<SurveyTotalLine> Lines, List<string> Notes, List<string> Warnings);

/// <summary>The totals of a flown plan, and their change from an earlier survey.</summary>
internal sealed class SurveyEstimation
{
    private const string NoneSeen = "The lines saw none of this agent, which does not show that there is none.";

    // An agent on fewer lines than this is rare enough for an interval that does not allow for it to fail often.
    private const int FewLinesWithDamage = 5;

    private readonly FlightPlan plan;
    private readonly FlownSurvey flown;
    private readonly StoredEstimates stored;
    private readonly SampleTotals totals;
    private readonly int linesFlown;

    public SurveyEstimation(FlightPlan plan, FlownSurvey flown, StoredEstimates stored)
    {
        // The plan's past surveys say nothing in another measure.
        this.plan = flown.Measure == plan.Data.Measure
            ? plan
            : plan with { Data = plan.Data with { Censuses = [] }, SurveysAsFlown = null };
        this.flown = flown;
        this.stored = stored;
        totals = new SampleTotals(this.plan, flown);
        linesFlown = flown.Shares.Count(share => share > 0);
    }

    private int Year => plan.Summary.Year;

    /// <param name="since">The year to measure change from; by default the one whose lines were kept, else the latest.</param>
    public YearEstimate Estimate(int? since)
    {
        List<string> notes = [.. flown.Assumptions, .. PlanNotes()];
        var change = ChooseChange(since, notes);
        List<string> warnings = [.. Warnings()];
        List<string> shared = [.. notes, .. warnings];
        var frameHash = plan.Data.FrameHash();

        List<SurveyTotal> rows = [];
        foreach (var agent in flown.Damage.Keys)
        {
            var total = Total(agent, frameHash);
            var (row, reason) = change?.Apply(total, Lines(agent), totals) ?? (total, null);
            string?[] own = [reason, row is { StandardError: null, UnmeasuredShare: 0 } ? NoneSeen : null];
            var assumptions = string.Join(' ', [.. shared, .. own.OfType<string>()]);
            rows.Add(row with { Assumptions = assumptions == "" ? null : assumptions });
            if (reason is not null)
            {
                notes.Add(reason);
            }
        }

        return new YearEstimate(rows, [.. flown.Damage.Keys.SelectMany(Lines)], notes, warnings);
    }

    private List<SurveyTotalLine> Lines(string agent) =>
    [
        .. plan.Lines.Select((line, index) =>
        {
            var id = plan.Data.Frame.Ids[line.Rank];
            var share = flown.Shares[index];
            return new SurveyTotalLine(
                Year, agent, flown.Measure, id, line.Probability, line.Weight, share,
                IsShort: share > 0 && flown.ShortIds.Contains(id),
                Damage: share > 0 ? flown.Damage[agent][index] : null);
        }),
    ];

    private SurveyTotal Total(string agent, string frameHash)
    {
        var estimate = totals.Of(agent);
        return new SurveyTotal(
            Year, agent, flown.Measure, plan.Summary.Design, plan.Lines.Count, linesFlown,
            estimate.Observed, estimate.Total, estimate.StandardError, estimate.Lower, estimate.Upper,
            flown.Unmeasured.GetValueOrDefault(agent),
            null, null, null, null, null, null, null, null, null, frameHash);
    }

    private IEnumerable<string> PlanNotes()
    {
        if (plan.Trim is not null)
        {
            yield return "Ground beyond the ends of the trimmed lines is assumed to have no unmapped damage."
                + (plan.Summary.TrimMissedShare is { } missed ? $" It held {LineTrim.Describe(missed)} of the damage in past years." : "");
        }

        if (!SamplingDesigns.UsesAuxiliary(plan.Summary.Design))
        {
            yield break;
        }

        if (plan.Data.AuxiliaryOf(Year) is not { } auxiliary)
        {
            yield return $"There are no auxiliary values for {Year}, so the totals are estimated as by `recommended`.";
        }
        else if (auxiliary.GapNote() is { } gaps)
        {
            yield return gaps;
        }

        if (plan.Data.AuxiliaryOf(Year) is not null && linesFlown >= AuxiliaryFit.FewestLines && linesFlown < plan.Summary.FrameSize)
        {
            yield return "Totals are corrected where they rise with the auxiliary values. "
                + "That lessens their error, but on average leaves them somewhat low if the damage is a few patches.";
        }
    }

    private IEnumerable<string> Warnings()
    {
        if (Cautions.FewLines(linesFlown, plan.Summary.FrameSize) is { } few)
        {
            yield return few;
        }

        var lacking = flown.Unmeasured.Where(agent => agent.Value >= 0.005).Select(agent => $"{agent.Value:0%} of {agent.Key}").ToList();
        if (lacking.Count > 0)
        {
            yield return $"Damage with {flown.Measure.Lack} adds nothing to the totals: {string.Join(", ", lacking)}. "
                + "--measure chooses what is estimated.";
        }

        var allowsForRarity = plan.Format > 1 && plan.Summary.Design is SamplingDesigns.Recommended or SamplingDesigns.Assisted;
        var rare = flown.Damage
            .Where(agent => agent.Key != Agent.All.Name && agent.Value.Count(value => value > 0) is > 0 and < FewLinesWithDamage)
            .Select(agent => agent.Key)
            .ToList();
        if (!allowsForRarity && rare.Count > 0 && linesFlown >= Cautions.FewestReliableLines && linesFlown < plan.Summary.FrameSize)
        {
            yield return $"Seen on fewer than five lines, so that this plan's interval may be far too narrow: {string.Join(", ", rare)}.";
        }
    }

    /// <summary>The latest survey with at least half of the frame in common, else the latest with enough to measure.</summary>
    private SurveyChange? ChooseChange(int? since, List<string> notes)
    {
        var lines = Lines(flown.Damage.GetAt(0).Key);
        var candidates = EarlierSurveys().ConvertAll(earlier => new SurveyChange(earlier, lines, plan.Data.Frame));
        if (since is { } asked && !candidates.Exists(change => change.Earlier.Year == asked))
        {
            var known = candidates.Select(change => change.Earlier.Year).Distinct().Order().ToList();
            throw new InputException(
                $"--since: {asked} is not an earlier survey or estimate of this frame and measure. "
                + (known.Count > 0 ? $"Choose from {FlownSurvey.List(known)}." : "There is none, so leave the option out."));
        }

        candidates.RemoveAll(change => since is not null && change.Earlier.Year != since);
        var frameSize = plan.Summary.FrameSize;
        var chosen = candidates.Find(change => change.IsMeasurable && 2 * change.Transects >= frameSize)
            ?? candidates.Find(change => change.IsMeasurable);
        if (candidates is [var first, ..] && first.Earlier.Year != chosen?.Earlier.Year)
        {
            notes.Add($"No change is given from {first.Earlier.Year}: the two surveys have too little ground in common.");
        }

        if (chosen is { IsWholeFrame: false })
        {
            notes.Add(
                $"The change is for the {chosen.Transects} of {frameSize} transects that {chosen.Earlier.Year} and {Year} both covered.");
        }

        return chosen;
    }

    /// <summary>The sample whose lines were kept, and then the rest from the latest, a year's census before its sample.</summary>
    private List<EarlierSurvey> EarlierSurveys()
    {
        // Plans of format 1 have always passed over the years in which whole transects were not flown.
        bool IsLastResort(EarlierSurvey survey) => plan.Format == 1 && survey.Kind != SurveyKind.Sample
            && plan.Data.Censuses.Any(past => past.Year == survey.Year && past.Kind == SurveyKind.Partial);
        var samples = stored.Totals.Select(row => row.Year).Distinct()
            .Where(year => year < Year && stored.Lines.Any(line => line.Year == year))
            .Select(year => new EarlierSurvey(year, stored, plan.Data));
        return
        [
            .. (plan.SurveysAsFlown ?? plan.Data.Censuses).Select(survey => new EarlierSurvey(survey, plan.Data)).Concat(samples)
                .OrderByDescending(survey => survey.Kind == SurveyKind.Sample && survey.Year == plan.KeptFrom)
                .ThenBy(IsLastResort)
                .ThenByDescending(survey => survey.Year)
                .ThenByDescending(survey => survey.Kind == SurveyKind.Census),
        ];
    }
}
