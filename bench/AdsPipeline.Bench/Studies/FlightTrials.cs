using AdsPipeline.Engine.Files;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Stages.SurveyDesign.Planning;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Designs;

namespace AdsPipeline.Bench.Studies;

/// <summary>
/// Plans each surveyed year of a project from the years before it, and scores the plan on the year itself over every
/// sample that could have been drawn. bench/flight.py summarises the trials.
/// </summary>
internal sealed class FlightTrials
{
    private static readonly int[] Sizes = [10, 20, 30];
    private static readonly double[] Targets = [0.1, 0.2];
    private static readonly double[] Assurances = [0.5, 0.8, 0.9];

    private readonly PublishedProject project;
    private readonly PlanningData data;

    public FlightTrials(string results)
    {
        project = new PublishedProject(new OutputFolder(Path.GetFullPath(results)), wait: null, CancellationToken.None);
        data = project.Data(project.Sampling);
    }

    public Trials Run() => new(
        project.Ends is null ? [] : [.. data.Censuses.SelectMany(TrimTrials)],
        [.. data.Censuses.SelectMany(AssuranceTrials)]);

    private static SystematicDesign DesignOf(FlightPlan plan, int size)
    {
        var inputs = plan.Data.Inputs(plan.Summary.Year, plan.Strata, plan.Summary.Agents.Split(','));
        return (SystematicDesign)SamplingDesigns.Create(SamplingDesigns.Recommended, inputs, size);
    }

    private Planner PlannerFor(YearSeries year, PlanSettings settings) =>
        new(data, new PlanRequest(year.Year, project.Seed, settings, project.Sampling), project.Ends);

    /// <summary>Whole lines against the most trimmed lines that take no longer. Nearby sizes even out a systematic sample's luck.</summary>
    private IEnumerable<TrimTrial> TrimTrials(YearSeries year)
    {
        var settings = new PlanSettings { Size = Sizes[0] };
        var plan = PlannerFor(year, settings).Plan();
        var truth = year.Of(Agent.All.Name);
        var total = truth.Sum();
        var seen = WithinEnds(year, plan.Trim);
        var whole = new FlightRoute(data.Frame, null, settings, null);
        var trimmed = new FlightRoute(data.Frame, plan.Trim?.Stretches, settings, null);
        double Hours(FlightRoute route, int size) =>
            DesignOf(plan, size).Samples().Sum(one => one.Probability * route.Effort(one.Sample).Hours!.Value);
        double Error(double[] values, int size) =>
            (DesignOf(plan, size).ExactVariance(values)!.Value + Math.Pow(values.Sum() - total, 2)) / total / total;

        var lines = 2;
        foreach (var size in Sizes)
        {
            foreach (var near in Enumerable.Range(size - 2, 5))
            {
                var hours = Hours(whole, near);
                while (lines < truth.Length && Hours(trimmed, lines + 1) <= hours)
                {
                    lines++;
                }

                yield return new TrimTrial(
                    year.Year, size, lines, Error(truth, near), Error(seen, lines), total, total - seen.Sum(),
                    plan.Trim?.MarginKm, plan.Trim?.KeptShare ?? 1);
            }
        }
    }

    private double[] WithinEnds(YearSeries year, LineTrim? trim)
    {
        double[] seen = [.. year.Of(Agent.All.Name)];
        foreach (var row in project.Ends!.Beyond.Where(row => row.Year == year.Year && row.Agent == Agent.All.Name))
        {
            var rank = data.Frame.RankOf(row.TransectId);
            if (trim?.Stretches[rank] is { } line && (row.ToKm <= line.FromKm || row.FromKm >= line.ToKm))
            {
                seen[rank] -= row.FootprintHa;
            }
        }

        return seen;
    }

    private IEnumerable<AssuranceTrial> AssuranceTrials(YearSeries year)
    {
        foreach (var agent in data.Agents.Where(agent => year.Of(agent).Sum() > 0))
        {
            var settings = new PlanSettings { Agents = [agent], Trim = false, Size = Sizes[0] };
            var planner = PlannerFor(year, settings);
            var plan = planner.Plan();
            var truth = year.Of(agent);
            foreach (var (target, assurance) in Targets.SelectMany(_ => Assurances, (target, assurance) => (target, assurance)))
            {
                if (SizeFor(planner, new PlanSettings { TargetError = target, Assurance = assurance }) is { } size)
                {
                    var error = Math.Sqrt(DesignOf(plan, size).ExactVariance(truth)!.Value) / truth.Sum();
                    yield return new AssuranceTrial(year.Year, agent, target, assurance, size, error);
                }
            }
        }

        // Null where the product refuses, and so promises nothing.
        static int? SizeFor(Planner planner, PlanSettings settings)
        {
            try
            {
                return new SizeChoice(planner).For(settings).Size;
            }
            catch (InputException)
            {
                return null;
            }
        }
    }

    public sealed record Trials(List<TrimTrial> Trim, List<AssuranceTrial> Assurance);

    /// <summary>The errors are relative mean squared errors, and the trimmed one includes the bias from what was missed.</summary>
    public sealed record TrimTrial(
        int Year, int Size, int TrimmedLines, double WholeError, double TrimmedError,
        double TotalHa, double MissedHa, double? MarginKm, double KeptShare);

    public sealed record AssuranceTrial(int Year, string Agent, double Target, double Assurance, int Lines, double Error);
}
