using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Model.Plans;

/// <summary>What a plan is made from, whether a project's results or a plain table.</summary>
/// <param name="Censuses">The years to learn from, whole or partly flown, oldest first.</param>
/// <param name="Rules">What picks each agent's observations from a survey file; empty for a plain table.</param>
internal sealed record PlanningData(
    SamplingFrame Frame, IReadOnlyList<string> Agents, IReadOnlyList<YearSeries> Censuses, IReadOnlyList<Agent> Rules)
{
    /// <summary>What the values of <see cref="Censuses"/> are.</summary>
    public DamageMeasure Measure { get; init; }

    public IReadOnlyList<AuxiliaryYear> Auxiliary { get; init; } = [];

    /// <summary>The project's own names of codes and rules of severity, if it has any.</summary>
    public ProjectCodes? Codes { get; init; }

    public string FrameHash() => Frame.Hash();

    public AuxiliaryYear? AuxiliaryOf(int year) => Auxiliary.FirstOrDefault(known => known.Year == year);

    /// <param name="year">The year to be flown.</param>
    /// <param name="ranks">The part of the frame that is drawn from; all of it by default.</param>
    public DesignInputs Inputs(int year, int strata, IEnumerable<string> plannedFor, int[]? ranks = null)
    {
        var drawnFrom = ranks ?? AllRanks();
        return new DesignInputs(SeriesMoments.Take(Frame.Sizes, drawnFrom), strata)
        {
            PlannedFor = [.. plannedFor.Select(agent => History(past => past.Of(agent), drawnFrom))],
            Auxiliary = AuxiliaryOf(year) is { } known ? SeriesMoments.Take(known.Values, drawnFrom) : null,
        };
    }

    /// <param name="values">Picks one series from a year.</param>
    public DamageHistory History(Func<YearSeries, double[]> values, int[] ranks) =>
        DamageHistory.Of(Censuses.Select(year => year.AsPast(values(year), ranks)), SeriesMoments.Take(Frame.Sizes, ranks));

    public int[] AllRanks() => [.. Enumerable.Range(0, Frame.Ids.Length)];
}
