using AdsPipeline.Geo;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>What the user asks of a plan.</summary>
internal sealed record PlanRequest(int Year, long Seed, PlanSettings Settings, SamplingSettings Sampling)
{
    /// <summary>An earlier plan, and the share of this plan's lines that come from it.</summary>
    public (FlightPlan Plan, double Share)? Keep { get; init; }
}

/// <summary>
/// Draws, routes, prices and judges plans of any size for one request. It sees only the surveys before the year to be flown.
/// </summary>
internal sealed class Planner
{
    // The cost of a size is that of its dearest draw: a size chosen for being cheap in the real draw would bias the estimate.
    private const int TrialDraws = 50;
    private const int DrawsForMeanCost = 6;

    private readonly PlanningData data;
    private readonly PlanRequest request;
    private readonly DesignInputs inputs;
    private readonly PlanErrors errors;
    private readonly LineTrim? trim;
    private readonly FlightRoute route;
    private readonly FlightEffort fullSurvey;
    private readonly PlanNotes notes;

    /// <param name="ends">Null where nothing says where the forest ends.</param>
    public Planner(PlanningData all, PlanRequest request, TrimEvidence? ends = null)
    {
        var earlier = all.Censuses.Where(year => year.Year < request.Year).ToList();
        data = all with
        {
            Censuses = earlier.FindAll(year => !year.LacksMeasure()),
            Auxiliary = [.. all.Auxiliary.Where(year => year.Year <= request.Year)],
        };
        this.request = request;
        PlannedFor = request.Settings.Agents is { Count: > 0 } chosen
            ? chosen
            : data.Agents.Contains(Agent.All.Name) ? [Agent.All.Name] : data.Agents;
        CheckRequest();

        inputs = data.Inputs(request.Year, request.Sampling.Strata, PlannedFor);
        errors = new PlanErrors(data, request, PlannedFor, SmallestSize, Kept);
        trim = request.Settings.Trim && ends is not null ? new Trimming(data, ends, request.Year).Choose(PlannedFor) : null;
        var whyWhole = trim is not null ? WholeLines.NothingToCut : ends is null ? WholeLines.EndsUnknown : WholeLines.TooMuchMissed;
        trim = trim is { KeptShare: < 1 - 1e-9 } ? trim : null;
        route = new FlightRoute(data.Frame, trim?.Stretches, request.Settings, request.Sampling.TransectCost);
        fullSurvey = route.Effort(data.AllRanks());
        notes = new PlanNotes(request, earlier, whyWhole);
    }

    public IReadOnlyList<string> PlannedFor { get; }

    public string Design => request.Settings.Design;

    public int FrameSize => inputs.FrameSize;

    public string CostBasis => route.CostBasis;

    /// <summary>Kept and new lines each need enough of their own to show a variance.</summary>
    public int SmallestSize => FewestNew + (request.Keep?.Share < 1 ? Strata.SmallestSample : 0);

    private int FewestNew => SamplingDesigns.SmallestSize(Design, request.Sampling.Strata);

    /// <summary>Null if the agent did no damage in the years that can be judged.</summary>
    public ErrorForecast? Forecast(string agent, int size) => errors.Forecast(agent, size);

    public double GreatestCost(int size) => TrialStreams(TrialDraws).Append(Stream()).Max(random => Cost(size, random));

    /// <summary>A size's mean cost, where the full survey costs one for each transect. Whole lines all cost about the same.</summary>
    public double CostInTransects(int size) => trim is null
        ? size
        : FrameSize * TrialStreams(DrawsForMeanCost).Average(random => Cost(size, random)) / fullSurvey.Cost;

    /// <exception cref="InputException">The request cannot be met; the message says what can.</exception>
    public FlightPlan Plan()
    {
        var (size, basis) = new SizeChoice(this).For(request.Settings);
        var lines = Draw(size, Stream());
        var ranks = Array.ConvertAll(lines, line => line.Rank);
        var plan = new FlightPlan
        {
            Format = FlightPlan.CurrentFormat,
            Summary = Summary(size, basis, route.Effort(ranks)),
            Errors = [.. data.Agents.Select(agent => Error(agent, size))],
            Route = [.. route.Legs(ranks).Select((leg, index) => RouteLine(index + 1, lines[index], leg))],
            Seed = request.Seed,
            Strata = request.Sampling.Strata,
            KeptFrom = Kept(size) > 0 ? request.Keep?.Plan.Summary.Year : null,
            Lines = lines,
            Data = data,
            Trim = trim,
        };
        return plan with { Notes = [.. notes.Notes(plan)], Warnings = [.. notes.Warnings(plan)] };
    }

    private void CheckRequest()
    {
        if (AgentNames.Problems(PlannedFor, data.Agents).FirstOrDefault() is { } problem)
        {
            throw new InputException($"--agents: {problem}");
        }

        if (request.Keep?.Plan is not { } earlier)
        {
            return;
        }

        if (earlier.Summary.Year >= request.Year)
        {
            throw new InputException(
                $"--keep: that plan is for {earlier.Summary.Year}, which is not before {request.Year}. Name a later --year.");
        }

        if (earlier.Data.FrameHash() != data.FrameHash())
        {
            throw new InputException(
                "--keep: that plan was drawn on other transects, so its lines cannot be kept. Plan without it, or restore its frame.");
        }
    }

    private RandomSource Stream() => new RandomSource(request.Seed, "plan").Fork(request.Year);

    private IEnumerable<RandomSource> TrialStreams(int count) => Enumerable.Range(0, count).Select(trial => Stream().Fork(trial));

    private double Cost(int size, RandomSource random) => route.Effort([.. Draw(size, random).Select(line => line.Rank)]).Cost;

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

    private DesignInputs InputsWithout(HashSet<int> ranks) =>
        data.Inputs(request.Year, inputs.Strata, PlannedFor, [.. data.AllRanks().Except(ranks)]);

    private PlanSummary Summary(int size, string basis, FlightEffort effort) => new(
        request.Year, Design, size, FrameSize, string.Join(',', PlannedFor), basis,
        effort.SurveyKm, effort.FerryKm, effort.Hours, effort.Cost, CostBasis,
        FullSurveyKm: fullSurvey.SurveyKm + (fullSurvey.FerryKm ?? 0), fullSurvey.Hours, fullSurvey.Cost,
        Saving: fullSurvey.Cost - effort.Cost,
        SavingShare: fullSurvey.Cost > 0 ? 1 - (effort.Cost / fullSurvey.Cost) : 0,
        data.Measure,
        trim?.MarginKm,
        TrimMissedShare: trim is not null && trim.MissedShares.TryGetValue(Agent.All.Name, out var missed) ? missed : null,
        request.Settings.Assurance,
        AssuredError: PlannedFor.Max(agent => Forecast(agent, size)?.Assured(request.Settings.Assurance)));

    private PlanError Error(string agent, int size)
    {
        var forecast = Forecast(agent, size);
        return new PlanError(request.Year, agent, PlannedFor.Contains(agent), forecast?.Years ?? 0, forecast?.Typical, forecast?.Worst);
    }

    private PlanLine RouteLine(int order, SampledLine line, Leg leg) => new(
        request.Year, order, data.Frame.Ids[line.Rank], line.Probability, line.Weight, line.Kept,
        leg.LengthKm, leg.FerryKm, leg.Hours, leg.Cost,
        leg.Line is null ? null : Wkb.Write(leg.Line.ToGeometry(Wkb.Factory)));
}
