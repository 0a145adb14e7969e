using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling.Economics;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>
/// Turns a size, a budget or a target error into a number of lines. A request that cannot be met is refused with what can.
/// </summary>
internal sealed class SizeChoice(Planner planner)
{
    // Below this the variance, and so the interval, is too poorly known to recommend unasked.
    private const int FewestRecommended = 10;

    private const double ConfidenceMultiple = 2, ShareWithoutHistory = 0.2;

    private int Smallest => planner.SmallestSize;

    private int FrameSize => planner.FrameSize;

    /// <summary>The size, and how it was chosen.</summary>
    public (int Size, string Basis) For(PlanSettings settings)
    {
        if (FrameSize < Smallest)
        {
            throw new InputException(
                $"The {planner.Design} design needs {Smallest} lines, and the frame has only {FrameSize}. Fly them all.");
        }

        return settings switch
        {
            { Size: { } size } => size >= Smallest && size <= FrameSize
                ? (size, "the size asked for")
                : throw new InputException(
                    $"A sample of {size} is not possible. This frame and design allow {Smallest} to {FrameSize} lines."),
            { TargetError: { } target } =>
                (Reaching(target, settings.Budget), $"the fewest lines with an expected error of {target:0.#%} or less"),
            { Budget: { } budget } => (Affordable(budget), $"the most lines within a budget of {budget:#,0.##}"),
            _ => Balanced(),
        };
    }

    private int Affordable(double budget)
    {
        if (planner.GreatestCost(Smallest) is var least && least > budget)
        {
            throw new InputException(
                $"A budget of {budget:#,0.##} is too small. "
                + $"The smallest plan, of {Smallest} lines, costs up to {Math.Ceiling(least):N0} ({planner.CostBasis}).");
        }

        var (fits, tooMany) = (Smallest, FrameSize + 1);
        while (tooMany - fits > 1)
        {
            var middle = (fits + tooMany) / 2;
            (fits, tooMany) = planner.GreatestCost(middle) <= budget ? (middle, tooMany) : (fits, middle);
        }

        return fits;
    }

    private int Reaching(double target, double? budget)
    {
        if (planner.PlannedFor.Except(Judged()).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"No recent census has damage by {unknown}, so its error cannot be judged. Leave it out, or give a size or a budget.");
        }

        double Worst(int size) => planner.PlannedFor.Max(agent => Error(agent, size));
        var needed = Smallest;
        while (needed < FrameSize && Worst(needed) > target)
        {
            needed = Math.Min(FrameSize, LossPlusCost.NextSize(needed));
        }

        if (budget is { } limit && Affordable(limit) is var most && most < needed)
        {
            throw new InputException(
                $"An error of {target:0.###%} needs {needed} lines, costing up to {Math.Ceiling(planner.GreatestCost(needed)):N0}. "
                + $"A budget of {limit:#,0.##} buys {most} lines, with an expected error of {Worst(most):0.0%}.");
        }

        var largest = Math.Max(Smallest, FrameSize - 1);
        return needed < FrameSize ? needed : throw new InputException(
            $"No sample reaches an error of {target:0.######%}. With {largest} of the {FrameSize} lines, expect {Worst(largest):0.0#%}; "
            + $"only a full survey (a size of {FrameSize}) has none.");
    }

    private (int Size, string Basis) Balanced()
    {
        var (agents, fewest) = (Judged(), Math.Min(FrameSize, Math.Max(Smallest, FewestRecommended)));
        return agents.Count == 0
            ? (Math.Max(fewest, (int)Math.Ceiling(ShareWithoutHistory * FrameSize)), "a default, with no past damage to judge by")
            : (new LossPlusCost(FrameSize, fewest, ConfidenceMultiple).Optimum(size => agents.Sum(agent => Error(agent, size))).Size,
                "the least loss plus cost at 95% confidence, judged from past years");
    }

    private double Error(string agent, int size) => planner.ExpectedError(agent, size)!.Value;

    private List<string> Judged() => [.. planner.PlannedFor.Where(agent => planner.ExpectedError(agent, Smallest) is not null)];
}
