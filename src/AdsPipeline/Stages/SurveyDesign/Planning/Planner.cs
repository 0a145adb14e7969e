using AdsPipeline.Geo;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>What the user asks of a plan.</summary>
internal sealed record PlanRequest(int Year, long Seed, PlanSettings Settings, SamplingSettings Sampling)
{
    /// <summary>An earlier plan, and the share of this plan's lines that come from it.</summary>
    public (FlightPlan Plan, double Share)? Keep { get; init; }
}

/// <summary>
/// Draws, routes, prices and judges plans of any size for one request. It sees only the years before the one to be flown.
/// </summary>
internal sealed class Planner
{
    // The cost of a size is that of its dearest draw: a size chosen for being cheap in the real draw would bias the estimate.
    private const int TrialDraws = 50;

    private const int PooledEitherSide = 4;
    private const double PooledSpread = 0.15;

    private readonly PlanningData data;
    private readonly PlanRequest request;
    private readonly DesignInputs inputs;
    private readonly Backtest backtest;
    private readonly FlightRoute route;
    private readonly Dictionary<(string Agent, int Size), double[]> errors = [];

    public Planner(PlanningData all, PlanRequest request)
    {
        data = all with { Censuses = [.. all.Censuses.Where(year => year.Year < request.Year)] };
        this.request = request;
        PlannedFor = request.Settings.Agents is { Count: > 0 } chosen
            ? chosen
            : data.Agents.Contains(Agent.All.Name) ? [Agent.All.Name] : data.Agents;
        if (AgentNames.Problems(PlannedFor, data.Agents).FirstOrDefault() is { } problem)
        {
            throw new InputException($"--agents: {problem}");
        }

        if (request.Keep?.Plan is { } earlier && (earlier.Summary.Year >= request.Year || earlier.Data.FrameHash() != data.FrameHash()))
        {
            throw new InputException(earlier.Summary.Year >= request.Year
                ? $"--keep: that plan is for {earlier.Summary.Year}, which is not before {request.Year}. Name a later --year."
                : "--keep: that plan was drawn on other transects, so its lines cannot be kept. Plan without it, or restore its frame.");
        }

        inputs = data.Inputs(request.Sampling.Strata, PlannedFor);
        var censuses = data.Agents.ToDictionary(agent => agent, agent => data.Censuses.Select(year => year.Of(agent)).ToArray());
        backtest = new Backtest(Design, inputs, censuses, PlannedFor, request.Seed);
        route = new FlightRoute(data.Frame, request.Settings, request.Sampling.TransectCost);
    }

    public IReadOnlyList<string> PlannedFor { get; }

    public string Design => request.Settings.Design;

    public int FrameSize => inputs.FrameSize;

    public string CostBasis => route.CostBasis;

    /// <summary>Kept and new lines each need enough of their own to show a variance.</summary>
    public int SmallestSize => FewestNew + (request.Keep?.Share < 1 ? Strata.SmallestSample : 0);

    private int FewestNew => SamplingDesigns.SmallestSize(Design, request.Sampling.Strata);

    /// <summary>The median relative standard error in recent years; null if the agent did no damage in them.</summary>
    public double? ExpectedError(string agent, int size) => Errors(agent, size) is { Length: > 0 } years ? years.Median() : null;

    public double GreatestCost(int size) =>
        Enumerable.Range(0, TrialDraws).Select(trial => Stream().Fork(trial)).Append(Stream())
            .Max(random => route.Effort(Draw(size, random).Select(line => line.Rank)).Cost);

    /// <exception cref="InputException">The request cannot be met; the message says what can.</exception>
    public FlightPlan Plan()
    {
        var (size, basis) = new SizeChoice(this).For(request.Settings);
        var lines = Draw(size, Stream());
        var ranks = Array.ConvertAll(lines, line => line.Rank);
        var (effort, full) = (route.Effort(ranks), route.Effort(data.AllRanks()));
        return new FlightPlan
        {
            Format = FlightPlan.CurrentFormat,
            Summary = new PlanSummary(
                request.Year, Design, size, FrameSize, string.Join(',', PlannedFor), basis,
                effort.SurveyKm, effort.FerryKm, effort.Hours, effort.Cost, CostBasis,
                full.SurveyKm + (full.FerryKm ?? 0), full.Hours, full.Cost, full.Cost - effort.Cost, full.Cost > 0
                    ? 1 - (effort.Cost / full.Cost)
                    : 0),
            Errors = [.. data.Agents.Select(agent => Error(agent, size))],
            Route = [.. route.Legs(ranks).Select((leg, index) => RouteLine(index + 1, lines[index], leg))],
            Seed = request.Seed,
            Strata = request.Sampling.Strata,
            KeptFrom = Kept(size) > 0 ? request.Keep?.Plan.Summary.Year : null,
            Lines = lines,
            Data = data,
        };
    }

    private RandomSource Stream() => new RandomSource(request.Seed, "plan").Fork(request.Year);

    private int Kept(int size)
    {
        if (request.Keep is not var (earlier, share) || size == FrameSize)
        {
            return 0;
        }

        var wanted = Math.Clamp((int)Math.Round(share * size, MidpointRounding.AwayFromZero), Strata.SmallestSample, earlier.Lines.Count);
        var kept = wanted == size && share == 1 ? size : Math.Min(wanted, size - FewestNew);
        return kept < Strata.SmallestSample ? 0 : kept;
    }

    private SampledLine[] Draw(int size, RandomSource random) => Kept(size) is > 0 and var kept
        ? LineSelection.DrawKeeping(Design, InputsWithout, size, request.Keep!.Value.Plan.Lines, kept, random)
        : LineSelection.Draw(Design, inputs, size, random);

    private DesignInputs InputsWithout(HashSet<int> ranks) => data.Inputs(inputs.Strata, PlannedFor, [.. data.AllRanks().Except(ranks)]);

    /// <summary>
    /// Each judged year's error. A systematic sample's error jumps from one size to the next by luck that will not repeat,
    /// so the sizes around this one are pooled, each scaled as simple random sampling's variance would be.
    /// </summary>
    private double[] Errors(string agent, int size)
    {
        if (size == FrameSize)
        {
            return Array.ConvertAll(ErrorsAt(agent, size), _ => 0.0);
        }

        double Scale(int lines) => (double)(FrameSize - lines) / lines;
        var step = Math.Max(1, (int)Math.Round(PooledSpread * size / PooledEitherSide));
        var pooled = Enumerable.Range(-PooledEitherSide, (2 * PooledEitherSide) + 1).Select(offset => size + (offset * step))
            .Where(near => near >= SmallestSize && near < FrameSize).ToList();
        double Pooled(int year) => pooled.Average(near => Math.Pow(ErrorsAt(agent, near)[year], 2) / Scale(near));
        return [.. ErrorsAt(agent, size).Select((_, year) => Math.Sqrt(Pooled(year) * Scale(size)))];
    }

    private double[] ErrorsAt(string agent, int size) =>
        errors.TryGetValue((agent, size), out var known) ? known : errors[(agent, size)] = backtest.RelativeErrors(agent, size, Kept(size));

    private PlanError Error(string agent, int size) => new(
        request.Year, agent, PlannedFor.Contains(agent), Errors(agent, size).Length,
        ExpectedError(agent, size), Errors(agent, size).Max(error => (double?)error));

    private PlanLine RouteLine(int order, SampledLine line, Leg leg) => new(
        request.Year, order, data.Frame.Ids[line.Rank], line.Probability, line.Weight, line.Kept, leg.LengthKm, leg.FerryKm, leg.Hours,
        leg.Cost,
        leg.Line is null ? null : Wkb.Write(leg.Line.ToGeometry(Wkb.Factory)));
}
