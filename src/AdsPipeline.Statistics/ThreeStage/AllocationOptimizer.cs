namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>
/// Exact integer allocations for a three-stage survey (Sharpnack and Wong 1983) of one stratum or several, with 2 ≤ m ≤ n ≤ N in each.
/// A Lagrange multiplier, the price of variance, gives a bound that no allocation can beat. All allocations within a margin of
/// that bound are listed, and the margin doubles until the best of them is provably the best of all.
/// </summary>
public sealed class AllocationOptimizer
{
    /// <summary>Lets a limit that is met exactly survive rounding.</summary>
    private const double Rounding = 1 + 1e-12;
    private const double HighestLogPrice = 200;

    private readonly PlanningStratum[] strata;
    private readonly int groundPlots;
    private readonly double total;

    public AllocationOptimizer(IEnumerable<PlanningStratum> strata, int groundPlotsPerPhoto)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(groundPlotsPerPhoto, 1);
        this.strata = [.. strata];
        Array.ForEach(this.strata, stratum => stratum.Validate());
        groundPlots = groundPlotsPerPhoto;
        total = this.strata.Sum(stratum => stratum.Total);
        if (total == 0)
        {
            throw new ArgumentException("A percent error needs a total above zero.", nameof(strata));
        }
    }

    /// <summary>The smallest survey that gives a standard error.</summary>
    public Allocation Cheapest => BestAt(-HighestLogPrice);

    /// <summary>The least error that any budget buys.</summary>
    public Allocation MostPrecise => BestAt(HighestLogPrice);

    /// <summary>The cheapest allocation that meets the target, or null when even <see cref="MostPrecise"/> misses it.</summary>
    public Allocation? LeastCost(double percentStandardError)
    {
        RequirePositive(percentStandardError, nameof(percentStandardError));
        var limit = Math.Pow(percentStandardError / 100 * total, 2) * Rounding;
        if (MostPrecise.Variance > limit)
        {
            return null;
        }

        return Cheapest.Variance <= limit ? Cheapest : Search(
            Math.Exp(Boundary(allocation => allocation.Variance <= limit)),
            frontier => frontier.Find(plan => plan.Variance <= limit),
            plan => (plan.Cost, limit));
    }

    /// <summary>The most precise allocation within the budget, or null when even <see cref="Cheapest"/> costs more.</summary>
    public Allocation? LeastError(double budget)
    {
        RequirePositive(budget, nameof(budget));
        var limit = budget * Rounding;
        if (Cheapest.Cost > limit)
        {
            return null;
        }

        return MostPrecise.Cost <= limit ? MostPrecise : Search(
            Math.Exp(Boundary(allocation => allocation.Cost > limit)),
            frontier => frontier.FindLast(plan => plan.Cost <= limit),
            plan => (limit, plan.Variance));
    }

    private static void RequirePositive(double value, string name)
    {
        if (!double.IsFinite(value) || value <= 0)
        {
            throw new ArgumentOutOfRangeException(name, value, "Must be above zero.");
        }
    }

    /// <summary>Cheapest first, without the plans that another beats on both cost and variance.</summary>
    private static List<Plan> Frontier(IEnumerable<Plan> plans, double costUnit)
    {
        // Equal costs, summed in another order, differ in their last bits.
        var byCost = new Dictionary<double, Plan>();
        foreach (var plan in plans)
        {
            var cost = Math.Round(plan.Cost / costUnit, 6);
            if (!byCost.TryGetValue(cost, out var rival) || plan.Variance < rival.Variance)
            {
                byCost[cost] = plan;
            }
        }

        var frontier = new List<Plan>();
        foreach (var plan in byCost.Values.OrderBy(plan => plan.Cost))
        {
            if (frontier.Count == 0 || plan.Variance < frontier[^1].Variance)
            {
                frontier.Add(plan);
            }
        }

        return frontier;
    }

    private Allocation BestAt(double logPrice) =>
        new(groundPlots, [.. strata.Select(stratum => new PricedStratum(stratum, groundPlots, Math.Exp(logPrice)).Best)], total);

    /// <summary>The lowest log price whose best allocation is large enough.</summary>
    private double Boundary(Func<Allocation, bool> isLargeEnough)
    {
        var (low, high) = (-HighestLogPrice, HighestLogPrice);
        while (high - low > 1e-12)
        {
            var middle = (low + high) / 2;
            (low, high) = isLargeEnough(BestAt(middle)) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <param name="worstRival">The greatest cost and variance that an allocation could have and still beat a given plan.</param>
    private Allocation Search(double price, Func<List<Plan>, Plan?> choose, Func<Plan, (double Cost, double Variance)> worstRival)
    {
        var priced = strata.Select(stratum => new PricedStratum(stratum, groundPlots, price)).ToArray();
        var (baseCost, baseVariance) = (priced.Sum(stratum => stratum.Best.Cost), priced.Sum(stratum => stratum.Best.Variance));
        var costUnit = strata.Min(stratum => Math.Min(stratum.PhotoCost, stratum.GroundCost));
        for (var margin = costUnit / 4096; ; margin *= 2)
        {
            if (choose(PlansWithin(priced, margin, costUnit)) is { } best
                && worstRival(best) is var rival && rival.Cost - baseCost + price * (rival.Variance - baseVariance) <= margin)
            {
                return new(groundPlots, [.. best.Strata()], total);
            }
        }
    }

    private static List<Plan> PlansWithin(PricedStratum[] priced, double margin, double costUnit)
    {
        List<Plan>? plans = null;
        foreach (var stratum in priced)
        {
            var own = stratum.Within(margin).Select(part => new Plan(null, part, part.Cost, part.Variance, stratum.Excess(part)));
            var options = Frontier(own, costUnit).OrderBy(option => option.Excess).ToList();
            var joined = plans?.SelectMany(plan => options.TakeWhile(option => plan.Excess + option.Excess <= margin).Select(plan.Then));
            plans = Frontier(joined ?? options, costUnit);
        }

        return plans!;
    }

    /// <summary>An allocation of the strata so far, as a chain that shares its earlier links with other plans.</summary>
    private sealed class Plan(Plan? earlier, StratumAllocation last, double cost, double variance, double excess)
    {
        public double Cost => cost;

        public double Variance => variance;

        public double Excess => excess;

        private StratumAllocation Last => last;

        public Plan Then(Plan next) => new(this, next.Last, cost + next.Cost, variance + next.Variance, excess + next.Excess);

        public IEnumerable<StratumAllocation> Strata() => (earlier?.Strata() ?? []).Append(last);
    }
}
