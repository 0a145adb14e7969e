using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>The totals of a flown plan, and their change from an earlier census or sample.</summary>
/// <param name="stored">The estimates of other years on the same frame, with their lines.</param>
internal sealed class SurveyEstimation(
    FlightPlan plan, FlownSurvey flown, (List<SurveyEstimate> Totals, List<SurveyEstimateLine> Lines) stored)
{
    private const string NoneSeen = "The lines saw none of this agent, which does not show that there is none.";

    private readonly int[] ids = plan.TransectIds();
    private readonly int linesFlown = flown.Shares.Count(share => share > 0);

    private int Year => plan.Summary.Year;

    private bool IsWhole => flown.Shares.All(share => share == 1);

    public IEnumerable<SurveyEstimateLine> Lines(string agent) => plan.Lines.Select((line, index) => new SurveyEstimateLine(
        Year, agent, ids[index], line.Probability, line.Weight, flown.Shares[index],
        flown.Shares[index] > 0 ? flown.Damage[agent][index] : null));

    /// <param name="since">The year to measure change from; by default the one whose lines were kept, else the latest.</param>
    public List<SurveyEstimate> Totals(int? since)
    {
        var (earlier, frameHash) = (EarlierSurvey(since), plan.Data.FrameHash());
        return [.. flown.Damage.Keys.Select(agent => WithChange(Total(agent, frameHash), earlier))];
    }

    private static Estimate AsEstimate(SurveyEstimate row) =>
        new(row.TotalHa, Math.Pow(row.StandardErrorHa ?? 0, 2), row.LowerHa, row.UpperHa ?? row.TotalHa);

    private SurveyEstimate Total(string agent, string frameHash)
    {
        var seen = Lines(agent).Sum(line => line.FootprintHa ?? 0);
        var estimate = Estimate(agent);
        var isBlind = seen == 0 && estimate.Variance == 0 && !(IsWhole && ids.Length == plan.Summary.FrameSize);
        string[] assumptions = isBlind ? [.. flown.Assumptions, NoneSeen] : [.. flown.Assumptions];

        // A symmetric interval, and the difference estimator itself, can fall below what was seen.
        return new SurveyEstimate(
            Year, agent, plan.Summary.Design, ids.Length, linesFlown, seen, Math.Max(estimate.Total, seen),
            isBlind ? null : estimate.StandardError,
            Math.Max(estimate.Lower, seen), isBlind && estimate.Upper == 0 ? null : Math.Max(estimate.Upper, seen),
            null, null, null, null, null, null, null, assumptions.Length > 0 ? string.Join(' ', assumptions) : null, frameHash);
    }

    private Estimate Estimate(string agent)
    {
        var history = plan.Data.History(agent);
        if (IsWhole && plan.KeptFrom is null)
        {
            var plannedFor = plan.Errors.Where(error => error.PlannedFor).Select(error => error.Agent);
            var design = SamplingDesigns.Create(
                plan.Summary.Design, plan.Data.Inputs(plan.Strata, plannedFor) with { Estimated = history }, ids.Length);

            // Should a later release draw differently, the probabilities that the plan was really drawn with must prevail.
            if (plan.Lines.All(line => Math.Abs(design.Probabilities![line.Rank] - line.Probability) < 1e-9))
            {
                return design.Estimate([.. plan.Lines.Select(line => line.Rank)], flown.Damage[agent]);
            }
        }

        return SurveyEstimator.Estimate(plan.Lines, flown.Damage[agent], flown.Shares, history, plan.Summary.FrameSize);
    }

    private (int Year, SurveyKind Kind)? EarlierSurvey(int? since)
    {
        var censuses = plan.Data.Censuses.Where(year => year.Kind == SurveyKind.Census).Select(year => year.Year).ToList();
        var samples = stored.Totals.Select(row => row.Year).Where(year => year < Year).Distinct().ToList();
        var known = censuses.Union(samples).Order().ToList();
        if (since is { } asked && !known.Contains(asked))
        {
            throw new InputException(
                $"--since: {asked} is not an earlier census or estimate of this frame. "
                + (known.Count > 0 ? $"Choose from {FlownSurvey.List(known)}." : "There is none, so leave the option out."));
        }

        var paired = plan.KeptFrom is { } kept && samples.Contains(kept) ? plan.KeptFrom : null;
        return (since ?? paired ?? known.Max(year => (int?)year)) is { } chosen
            ? (chosen, chosen == paired || !censuses.Contains(chosen) ? SurveyKind.Sample : SurveyKind.Census)
            : null;
    }

    private SurveyEstimate WithChange(SurveyEstimate now, (int Year, SurveyKind Kind)? earlier)
    {
        if (earlier is not var (year, kind))
        {
            return now;
        }

        var sample = kind == SurveyKind.Sample ? stored.Totals.Find(row => row.Year == year && row.Agent == now.Agent) : null;
        var census = kind == SurveyKind.Census
            ? plan.Data.Censuses.First(one => one.Year == year).Damage.GetValueOrDefault(now.Agent)
            : null;
        if (sample is null && census is null)
        {
            return now;
        }

        var before = sample is null ? Statistics.Sampling.Estimators.Estimate.Exactly(census!.Sum()) : AsEstimate(sample);
        var change = Change.Between(before, AsEstimate(now), sample is null ? 0 : Correlation(sample));
        return now with
        {
            EarlierYear = year,
            EarlierKind = kind,
            EarlierTotalHa = before.Total,
            ChangeHa = change.Total,
            ChangeStandardErrorHa = now.StandardErrorHa is null || sample is { StandardErrorHa: null } ? null : change.StandardError,
            ChangeLowerHa = sample is { UpperHa: null } ? null : change.Lower,
            ChangeUpperHa = now.UpperHa is null ? null : change.Upper,
        };
    }

    private double Correlation(SurveyEstimate earlier)
    {
        static double Expanded(SurveyEstimateLine line) => line.Weight * line.FootprintHa!.Value / line.FlownShare;
        var common =
            from now in Lines(earlier.Agent)
            join before in stored.Lines.Where(line => line.Year == earlier.Year && line.Agent == earlier.Agent)
                on now.TransectId equals before.TransectId
            where now.FlownShare > 0 && before.FlownShare > 0
            select (Expanded(before), Expanded(now));
        return Change.Correlation([.. common], earlier.LinesFlown, linesFlown);
    }
}
