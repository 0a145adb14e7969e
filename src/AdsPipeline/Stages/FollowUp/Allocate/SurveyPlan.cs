using AdsPipeline.Statistics;
using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Stages.FollowUp.Allocate;

/// <summary>The best allocation for every goal, number of ground plots and use of the strata.</summary>
internal sealed class SurveyPlan
{
    private const int MostGroundPlots = 100;

    private readonly List<ThreeStageAllocationRow> rows = [];
    private readonly List<(ThreeStageAllocationRow Row, PlanningStratum[] Strata, Allocation Allocation)> wholeSurveys = [];

    private SurveyPlan()
    {
    }

    public IReadOnlyList<ThreeStageAllocationRow> Rows => rows;

    public static SurveyPlan Optimise(SurveyModel model, AllocateSettings settings)
    {
        var plan = new SurveyPlan();
        var groundPlots = model.SeparatesGround ? settings.GroundPlots.Distinct().ToList() : [1];
        Goal[] goals =
        [
            .. settings.Targets.Distinct().SelectMany(target => groundPlots.Select(plots => new Goal(target, null, plots))),
            .. settings.Budget.Distinct().SelectMany(budget => groundPlots.Select(plots => new Goal(null, budget, plots))),
        ];
        foreach (var goal in goals)
        {
            if (goal.TargetSe is not null && model.Strata.Count > 0)
            {
                plan.AddSeparate(model, goal);
            }

            if (model.CanStratify)
            {
                plan.AddWhole(StrataUse.Stratified, model.Strata, goal);
            }

            if (model.Pooled is { } pooled)
            {
                plan.AddWhole(StrataUse.Pooled, [(PlotSheet.AllStrata, pooled)], goal);
            }
        }

        return plan;
    }

    /// <summary>Carries out each stratified and pooled allocation on synthetic strata with the same components.</summary>
    public List<ThreeStageSimulationRow> Simulate(int replicates, long seed, ParallelOptions parallel, Action<string> warn)
    {
        var forests = wholeSurveys.SelectMany(survey => survey.Strata).Distinct()
            .ToDictionary(stratum => stratum, stratum => SyntheticStratum.Matching(stratum, new RandomSource(seed, "allocate", "forest")));
        var possible = wholeSurveys.FindAll(survey => survey.Strata.All(stratum => forests[stratum] is not null));
        if (possible.Count < wholeSurveys.Count)
        {
            warn("Some allocations are not simulated: a stratum has no dead trees, or components that no synthetic forest can match.");
        }

        var results = new ThreeStageSimulationRow[possible.Count];
        Parallel.For(0, possible.Count, parallel, index =>
        {
            var (row, strata, allocation) = possible[index];
            var random = new RandomSource(seed, "allocate", $"{row.Design} {row.TargetSe} {row.Budget} {row.GroundPlotsPerPhoto}");
            var run = ThreeStageSimulation.Run(
                [.. strata.Select(stratum => forests[stratum]!)], allocation, replicates, random, parallel.CancellationToken);
            results[index] = new(
                row.Design, row.TargetSe, row.Budget, row.GroundPlotsPerPhoto,
                replicates, 100 * (run.MeanEstimate / run.TrueTotal - 1), run.BiasZ,
                allocation.PercentStandardError, run.AchievedPercentSe, run.EstimatedPercentSe, run.Coverage);
        });
        return [.. results];
    }

    private static (Allocation? Allocation, string? Obstacle) Solve(PlanningStratum[] strata, Goal goal)
    {
        if (strata.Sum(stratum => stratum.Total) == 0)
        {
            return (null, "No dead trees were found, so an error cannot be a percentage of them.");
        }

        var optimizer = new AllocationOptimizer(strata, goal.GroundPlots);
        if ((goal.TargetSe is { } target ? optimizer.LeastCost(target) : optimizer.LeastError(goal.Budget!.Value)) is { } allocation)
        {
            return (allocation, null);
        }

        var utmost = optimizer.MostPrecise;
        var limit = strata.All(stratum => stratum.FramePlots <= PlanningStratum.PlotLimit)
            ? $"all {strata.Sum(stratum => stratum.FramePlots)} photo plots"
            : $"the limit of {PlanningStratum.PlotLimit:N0} photo plots a stratum";
        return (null, goal.TargetSe is null
            ? $"A budget of {goal.Budget} is too small for {goal.GroundPlots} on the ground in each subsampled plot: "
                + $"the smallest such survey with a standard error costs {RoundedUp(optimizer.Cheapest.Cost)}."
            : $"{goal.TargetSe}% is unattainable: {limit}, with as many subsampled and {goal.GroundPlots} on the ground in each, "
                + $"give {utmost.PercentStandardError:G4}%. {Remedy(strata, goal.TargetSe.Value)}");
    }

    /// <summary>To hundredths, so that a budget of the cost as printed is enough.</summary>
    private static double RoundedUp(double cost) => Math.Ceiling(Math.Round(100 * cost, 6)) / 100;

    /// <summary>Ground plots lessen only the third component, which may be too small to matter, or unknown.</summary>
    private static string Remedy(PlanningStratum[] strata, double target) =>
        new AllocationOptimizer(strata, MostGroundPlots).MostPrecise.PercentStandardError <= target
            ? "Raise the target or take more ground plots."
            : $"Raise the target: by these components, even {MostGroundPlots} ground plots in each would not meet it.";

    private static ThreeStageAllocationRow Row(
        StrataUse design, string stratum, Goal goal, Allocation? allocation, string? obstacle = null) => new(
        design, stratum, goal.TargetSe, goal.Budget, goal.GroundPlots,
        allocation?.Strata.Sum(part => part.PhotoPlots),
        allocation?.Strata.Sum(part => part.SubsampledPlots),
        allocation is null ? null : Math.Round(allocation.Cost, 8),
        allocation?.Total > 0 ? allocation.PercentStandardError : null,
        obstacle);

    private void AddSeparate(SurveyModel model, Goal goal)
    {
        var parts = new List<StratumAllocation>();
        foreach (var (name, stratum) in model.Strata)
        {
            var (allocation, obstacle) = Solve([stratum], goal);
            rows.Add(Row(StrataUse.Separate, name, goal, allocation, obstacle));
            parts.AddRange(allocation?.Strata ?? []);
        }

        if (model.CanStratify && parts.Count == model.Strata.Count)
        {
            var total = model.Strata.Sum(named => named.Stratum.Total);
            rows.Add(Row(StrataUse.Separate, PlotSheet.AllStrata, goal, new(goal.GroundPlots, parts, total)));
        }
    }

    private void AddWhole(StrataUse design, IReadOnlyList<(string Name, PlanningStratum Stratum)> named, Goal goal)
    {
        PlanningStratum[] strata = [.. named.Select(entry => entry.Stratum)];
        var (allocation, obstacle) = Solve(strata, goal);
        if (allocation is not null && named.Count > 1)
        {
            rows.AddRange(named.Zip(
                allocation.Strata, (entry, part) => Row(design, entry.Name, goal, new(goal.GroundPlots, [part], entry.Stratum.Total))));
        }

        rows.Add(Row(design, PlotSheet.AllStrata, goal, allocation, obstacle));
        if (allocation is not null)
        {
            wholeSurveys.Add((rows[^1], strata, allocation));
        }
    }

    private sealed record Goal(double? TargetSe, double? Budget, int GroundPlots);
}
