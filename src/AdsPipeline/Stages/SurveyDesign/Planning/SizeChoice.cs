using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling.Economics;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>
/// Turns a size, a budget or a target error into a number of lines. A request that cannot be met is refused with what can.
/// </summary>
internal sealed class SizeChoice(Planner planner)
{
    private const double ConfidenceMultiple = 2;
    private const double ShareWithoutHistory = 0.2;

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
            { TargetError: { } target } => (
                Reaching(target, settings.Assurance, settings.Budget),
                $"the fewest lines with a standard error of {target:0.###%} or less {When(settings.Assurance)}"),
            { Budget: { } budget } => (Affordable(budget), $"the most lines within a budget of {budget:#,0.##}"),
            _ => Balanced(),
        };
    }

    private static string When(double assurance) =>
        assurance == PlanSettings.TypicalYear ? "in a typical year" : $"in {assurance:0.#%} of years";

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

    private int Reaching(double target, double assurance, double? budget)
    {
        if (planner.PlannedFor.Except(Judged()).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"No recent census has damage by {unknown}, so its error cannot be judged. "
                + (planner.PlannedFor.Count > 1 ? "Leave it out, or give a size or a budget." : "Give a size or a budget."));
        }

        double Worst(int size) => planner.PlannedFor.Max(agent => planner.Forecast(agent, size)!.Assured(assurance));
        var needed = Smallest;
        while (needed < FrameSize && Worst(needed) > target)
        {
            needed = Math.Min(FrameSize, LossPlusCost.NextSize(needed));
        }

        if (budget is { } limit && Affordable(limit) is var most && most < needed)
        {
            throw new InputException(
                $"An error of {target:0.###%} {When(assurance)} needs {needed} lines, "
                + $"costing up to {Math.Ceiling(planner.GreatestCost(needed)):N0}. "
                + $"A budget of {limit:#,0.##} buys {most} lines, with an expected error of {Worst(most):0.0%}.");
        }

        var largest = Math.Max(Smallest, FrameSize - 1);
        return needed < FrameSize ? needed : throw new InputException(
            $"No sample reaches an error of {target:0.######%} {When(assurance)}. "
            + $"With {largest} of the {FrameSize} lines, expect {Worst(largest):0.0#%}; "
            + $"only a full survey (a size of {FrameSize}) has none.");
    }

    private (int Size, string Basis) Balanced()
    {
        if (FrameSize <= Cautions.FewestReliableLines)
        {
            return (FrameSize, "the frame is too small to sample");
        }

        var agents = Judged();
        var fewest = Math.Min(FrameSize, Math.Max(Smallest, Cautions.FewestReliableLines));
        if (agents.Count == 0)
        {
            var fifth = (int)Math.Ceiling(ShareWithoutHistory * FrameSize);
            return (Math.Max(fewest, fifth), "a default, since no past survey shows what error to expect");
        }

        double Errors(int lines) => agents.Sum(agent => planner.Forecast(agent, lines)!.Typical);
        var size = new LossPlusCost(FrameSize, fewest, ConfidenceMultiple).Optimum(Errors, planner.CostInTransects).Size;
        return (size, size == fewest
            ? "no fewer can be relied on, and more are not worth their cost"
            : "the least loss plus cost at 95% confidence, judged from past years");
    }

    private List<string> Judged() => [.. planner.PlannedFor.Where(agent => planner.Forecast(agent, Smallest) is not null)];
}
