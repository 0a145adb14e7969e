using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Estimation;

/// <summary>Estimates each agent's total from what was seen on a sample's lines, on the whole frame or a part of it.</summary>
/// <param name="plan">With past surveys in the measure of <paramref name="flown"/>.</param>
internal sealed class SampleTotals(FlightPlan plan, FlownSurvey flown)
{
    private readonly int[] ranks = plan.Data.AllRanks();

    /// <summary>The total on some transects, from lines whose damage elsewhere counts as none.</summary>
    /// <param name="within">By rank.</param>
    public static SampleEstimate Within(
        bool[] within, IReadOnlyList<SampledLine> lines, double[] damage, double[] flownShares, DesignInputs inputs)
    {
        double[] observed = [.. lines.Select((line, index) => within[line.Rank] && flownShares[index] > 0 ? damage[index] : 0)];
        double[] shares = [.. lines.Select((line, index) => within[line.Rank] ? flownShares[index] : 1)];
        var part = inputs with { Auxiliary = inputs.Auxiliary?.Select((value, rank) => within[rank] ? value : 0).ToArray() };
        return new SampleEstimate(SurveyEstimator.Estimate(lines, observed, shares, part), observed.Sum(), isCensus: false);
    }

    public SampleEstimate Of(string agent)
    {
        var damage = flown.Damage[agent];
        var seen = damage.Where((_, line) => flown.Shares[line] > 0).Sum();
        var isCensus = plan.Lines.Count == ranks.Length && flown.Shares.All(share => share == 1);
        var estimate = SurveyEstimator.ForDesign(plan.Summary.Design, plan.Lines, damage, flown.Shares, Inputs(agent));
        return new SampleEstimate(estimate, seen, isCensus);
    }

    public SampleEstimate Of(string agent, bool[] within) => Within(within, plan.Lines, flown.Damage[agent], flown.Shares, Inputs(agent));

    private DesignInputs Inputs(string agent)
    {
        var plannedFor = plan.Errors.Where(error => error.PlannedFor).Select(error => error.Agent);
        var inputs = plan.Data.Inputs(plan.Summary.Year, plan.Strata, plannedFor);

        // Plans of format 1 keep the intervals that they have always had.
        var borrows = plan.Format > 1 && agent != Agent.All.Name;
        return inputs with
        {
            Estimated = plan.Data.History(past => past.Of(agent), ranks),
            Auxiliary = SamplingDesigns.UsesAuxiliary(plan.Summary.Design) ? inputs.Auxiliary : null,
            AllDamage = !borrows ? null : new AllDamage(
                LineSelection.OnFrame(plan.Lines, AllAgents.Of(flown.Damage), ranks.Length),
                plan.Data.History(past => past.OfAllAgents(), ranks)),
        };
    }
}
