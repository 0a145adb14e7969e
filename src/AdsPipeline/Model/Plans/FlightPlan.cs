using AdsPipeline.Engine;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Model.Plans;

/// <summary>What a plan is made from, whether a project's results or a plain table.</summary>
/// <param name="Censuses">The years to learn from, oldest first.</param>
/// <param name="Rules">What picks each agent's observations from a survey file; empty for a plain table.</param>
internal sealed record PlanningData(
    SamplingFrame Frame, IReadOnlyList<string> Agents, IReadOnlyList<YearSeries> Censuses, IReadOnlyList<Agent> Rules)
{
    /// <summary>The same for two plans only if their transects are.</summary>
    public string FrameHash() => ContentHash.OfText(Json.Write((Frame.Ids, Frame.Strips)));

    /// <param name="ranks">The part of the frame that is drawn from; all of it by default.</param>
    public DesignInputs Inputs(int strata, IEnumerable<string> plannedFor, int[]? ranks = null) =>
        new(SeriesMoments.Take(Frame.Sizes, ranks ?? AllRanks()), strata)
        {
            PlannedFor = [.. plannedFor.Select(agent => History(agent, ranks))],
        };

    public DamageHistory History(string agent, int[]? ranks = null)
    {
        ranks ??= AllRanks();
        return new DamageHistory(
            Censuses.Select(year => SeriesMoments.Take(year.Of(agent), ranks)), SeriesMoments.Take(Frame.Sizes, ranks));
    }

    public int[] AllRanks() => [.. Enumerable.Range(0, Frame.Ids.Length)];
}

/// <summary>
/// A drawn plan, with all that `estimate` will need a season later, whatever has become of the project. It is stored as plan.json.
/// </summary>
internal sealed record FlightPlan
{
    public const int CurrentFormat = 1;

    public required int Format { get; init; }

    public required PlanSummary Summary { get; init; }

    public required IReadOnlyList<PlanError> Errors { get; init; }

    public required IReadOnlyList<PlanLine> Route { get; init; }

    public required long Seed { get; init; }

    public required int Strata { get; init; }

    /// <summary>The year of the plan whose lines were kept.</summary>
    public int? KeptFrom { get; init; }

    /// <summary>In frame order.</summary>
    public required IReadOnlyList<SampledLine> Lines { get; init; }

    public required PlanningData Data { get; init; }

    public int[] TransectIds() => [.. Lines.Select(line => Data.Frame.Ids[line.Rank])];
}
