using AdsPipeline.Statistics.ThreeStage;
using CsCheck;

namespace AdsPipeline.Statistics.Tests.ThreeStage;

public class AllocationOptimizerTests
{
    private static readonly PlanningStratum MontanaLight = new(1, new(0.2963, 0.2713, 0.7638), null, 0.39, 10.6);

    private static readonly Gen<double> Component =
        Gen.Frequency((1, Gen.Const(0.0)), (6, Gen.Int[1, 2000].Select(value => value / 1000.0)));

    private static readonly Gen<PlanningStratum> SmallStratum = Gen.Select(
        Component, Component, Component, Gen.Int[1, 9], Gen.Int[1, 300], Gen.Int[1, 1500],
        (v1, v2, v3, frame, photoCost, groundCost) =>
            new PlanningStratum(1, new(v1, v2, v3), frame, photoCost / 100.0, groundCost / 100.0));

    [Theory]
    [InlineData(1, 323, 114, 1334.37)]
    [InlineData(2, 371, 71, 1649.89)]
    [InlineData(3, 383, 57, 1961.97)]
    public void LeastCost_MontanaLightStratum_IsTheKnownOptimum(int groundPlots, int photoPlots, int subsampled, double cost)
    {
        var allocation = new AllocationOptimizer([MontanaLight], groundPlots).LeastCost(10);

        Assert.Equal((photoPlots, subsampled), (allocation.Strata[0].PhotoPlots, allocation.Strata[0].SubsampledPlots));
        Assert.Equal(cost, allocation.Cost, 6);
        Assert.InRange(allocation.PercentStandardError, 9.99, 10);
    }

    [Fact]
    public void LeastCostAndLeastError_SmallStrata_EqualAFullSearch() =>
        Gen.Select(SmallStratum.Array[1, 3], Gen.Int[1, 3], Gen.Int[10, 90], Gen.Int[5, 500]).Sample(
            (strata, groundPlots, target, budget) =>
            {
                var all = EveryAllocation(strata, groundPlots);
                var optimizer = new AllocationOptimizer(strata, groundPlots);
                var limit = Math.Pow(target / 100.0 * strata.Length, 2) * (1 + 1e-12);

                AssertSame(all.Where(plan => plan.Variance <= limit).Min(plan => (double?)plan.Cost), optimizer.LeastCost(target)?.Cost);
                AssertSame(all.Where(plan => plan.Cost <= budget + 1e-9).Min(plan => (double?)plan.Variance),
                    optimizer.LeastError(budget)?.Variance);
            },
            seed: "0000000000a1", iter: 400, threads: 1);

    [Fact]
    public void LeastCost_EndlessFrame_EqualsAScanOfSubsampleSizes() =>
        Gen.Select(Component, Component, Component, Gen.Int[1, 3], Gen.Int[20, 300]).Sample(
            (v1, v2, v3, groundPlots, tenths) =>
            {
                var limit = Math.Pow(tenths / 1000.0, 2) * (1 + 1e-12);
                var best = Enumerable.Range(2, 20_000).Select(m => (m, left: limit - (v2 + v3 / groundPlots) / m))
                    .Where(step => step.left > 0)
                    .Min(step => 0.39 * Math.Max(step.m, Math.Ceiling(v1 / step.left)) + 10.6 * step.m * groundPlots);

                var optimizer = new AllocationOptimizer([MontanaLight with { Components = new(v1, v2, v3) }], groundPlots);
                AssertSame(best, optimizer.LeastCost(tenths / 10.0).Cost);
            },
            seed: "0000000000a2", iter: 60, threads: 1);

    [Fact]
    public void LeastError_TheCostOfAnOptimum_BuysThatOptimumAcrossManyStrata()
    {
        var strata = Enumerable.Range(1, 12)
            .Select(h => new PlanningStratum(h, MontanaLight.Components.Times(h * h), 5000 * h, 0.3 + h / 10.0, 10 + h));
        var optimizer = new AllocationOptimizer(strata, 2);
        var cheapest = optimizer.LeastCost(2);

        Assert.Equal(cheapest.Variance, optimizer.LeastError(cheapest.Cost).Variance, 9);
        Assert.True(optimizer.LeastError(cheapest.Cost - 0.05).PercentStandardError > 2);
    }

    [Fact]
    public void LeastCost_FrameTooSmall_IsNullAndTheLimitIsKnown()
    {
        var optimizer = new AllocationOptimizer([MontanaLight with { FramePlots = 50 }], 1);

        Assert.Null(optimizer.LeastCost(10));
        Assert.Equal(100 * Math.Sqrt((0.2713 + 0.7638) / 50), optimizer.MostPrecise.PercentStandardError, 9);
    }

    [Theory]
    [InlineData(-0.1, 1)]
    [InlineData(double.NaN, 1)]
    [InlineData(0.1, 0)]
    public void Constructor_ImpossibleStratum_Throws(double component, double cost) =>
        Assert.Throws<ArgumentException>(() => new AllocationOptimizer([new(1, new(component, 1, 1), null, cost, 1)], 1));

    private static void AssertSame(double? expected, double? actual)
    {
        Assert.Equal(expected.HasValue, actual.HasValue);
        Assert.Equal(expected ?? 0, actual ?? 0, 1e-8);
    }

    private static List<(double Cost, double Variance)> EveryAllocation(PlanningStratum[] strata, int l)
    {
        List<(double Cost, double Variance)> plans = [(0, 0)];
        foreach (var stratum in strata)
        {
            var ((v1, v2, v3), frame) = (stratum.Components, stratum.FramePlots.Value);
            plans =
            [
                .. from plan in plans
                   from n in Enumerable.Range(1, frame)
                   from m in Enumerable.Range(1, n)
                   where m >= Math.Min(2, frame)
                   select (plan.Cost + n * stratum.PhotoCost + m * l * stratum.GroundCost,
                       plan.Variance + (1 - (double)n / frame) * v1 / n + v2 / m + v3 / (m * l)),
            ];
        }

        return plans;
    }
}
