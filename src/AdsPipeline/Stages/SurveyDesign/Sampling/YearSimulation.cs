using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Simulation;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

/// <summary>One year's rows of the sampling tables.</summary>
internal sealed record YearRows(
    List<SamplingSimulation> Simulations, List<SamplingDistribution> Distributions, List<SamplingFriedman> FriedmanTests,
    List<SamplingSkipped> Skipped, List<SamplingErrorCurve> Curves, List<OptimalSampleSize> Optima, List<JointSampleSize> JointOptima,
    List<DesignCostAdvantage> Advantages);

/// <summary>
/// Simulates every design on a year's flown transects. Years that are simulated through one instance share their samples.
/// </summary>
internal sealed class YearSimulation(SamplingSettings settings, long seed)
{
    private const int TypicalSize = 30;

    private readonly SampleCache cache = new();

    private DamageMeasure Measure => settings.Measure ?? DamageMeasure.FootprintHa;

    /// <param name="earlier">The surveys before it that were not samples, oldest first.</param>
    public YearRows Run(
        SamplingFrame frame, YearSeries year, IReadOnlyList<YearSeries> earlier, ParallelOptions parallel, AuxiliaryYear? auxiliary = null)
    {
        var flown = year.FlownRanks();
        var agents = year.Damage.Keys.ToList();
        string? Obstacle(string design, int size) => year switch
        {
            { Kind: SurveyKind.Sample } => "only a sample was flown, so the true total is unknown",
            _ when Measure != DamageMeasure.FootprintHa && year.LacksMeasure() => $"the damage has {Measure.Lack}",
            _ when SamplingDesigns.UsesAuxiliary(design) && auxiliary is null => $"{design} has no auxiliary values for the year",
            _ when size > flown.Length && flown.Length < frame.Ids.Length =>
                $"a sample of {size} is larger than the flown part of the frame, {flown.Length}",
            _ => SamplingDesigns.Obstacle(design, size, flown.Length, settings.Strata),
        };

        var series = agents.ConvertAll(agent => SeriesMoments.Take(year.Damage[agent], flown));
        var known = new DesignInputs(SeriesMoments.Take(frame.Sizes, flown), settings.Strata)
        {
            Auxiliary = auxiliary is null ? null : SeriesMoments.Take(auxiliary.Values, flown),
        };
        var options = new SimulationOptions
        {
            Seed = seed,
            Replicates = settings.Replicates,
            Strata = settings.Strata,
            Forest = known.Forest,
            Inputs = InputsByAgent(known, year, earlier),
            Threads = 1,
            Cancellation = parallel.CancellationToken,
            Cache = cache,
        };
        var simulated = new SimulatedDesign[settings.Designs.Count][];
        Parallel.For(0, simulated.Length, parallel, turn =>
        {
            // Years that run side by side start at different designs, or one would only wait for the other's samples.
            var index = (turn + (year.Year * (simulated.Length / 2))) % simulated.Length;
            var design = settings.Designs[index];
            simulated[index] = Simulate(design, [.. settings.Sizes.Where(size => Obstacle(design, size) is null)], series, options);
        });

        var skipped =
            from design in settings.Designs
            from size in settings.Sizes
            let reason = Obstacle(design, size)
            where reason is not null
            select new SamplingSkipped(year.Year, design, size, reason);
        return Tabulate(year.Year, flown.Length, agents, [.. simulated.Where(design => design.Length > 0)], [.. skipped]);
    }

    private static DesignInputs[] InputsByAgent(DesignInputs known, YearSeries year, IReadOnlyList<YearSeries> earlier)
    {
        var flown = year.FlownRanks();
        DamageHistory History(Func<YearSeries, double[]> values) =>
            DamageHistory.Of(earlier.Select(past => past.AsPast(values(past), flown)), known.Forest);
        var all = new AllDamage(SeriesMoments.Take(year.OfAllAgents(), flown), History(past => past.OfAllAgents()));
        return
        [
            .. year.Damage.Keys.Select(agent =>
                known.For(History(past => past.Of(agent))) with { AllDamage = agent == Agent.All.Name ? null : all }),
        ];
    }

    /// <summary>By agent; empty if the design can take none of the sizes.</summary>
    private SimulatedDesign[] Simulate(string design, int[] sizes, List<double[]> series, SimulationOptions options)
    {
        if (sizes.Length == 0)
        {
            return [];
        }

        var frame = new DesignInputs(options.Forest!, settings.Strata);
        options = options with { HistogramSizes = [sizes[0], sizes.MinBy(size => Math.Abs(size - TypicalSize)), sizes[^1]] };
        var shared = new Dictionary<int, ISamplingDesign>();
        Func<int, ISamplingDesign> DesignOfSize(int agent)
        {
            if (!SamplingDesigns.UsesHistory(design))
            {
                return size => shared.GetValueOrDefault(size) ?? (shared[size] = SamplingDesigns.Create(design, frame, size));
            }

            return size => SamplingDesigns.Create(design, options.Inputs![agent], size);
        }

        var results = DesignSimulation.Run(design, sizes, series, options);
        return [.. series.Select((values, agent) => new SimulatedDesign(design, DesignOfSize(agent), values, results[agent]))];
    }

    private YearRows Tabulate(int year, int frameSize, List<string> agents, SimulatedDesign[][] byDesign, List<SamplingSkipped> skipped)
    {
        var evaluations = agents.Select((agent, index) => new DesignEvaluation(year, agent, [.. byDesign.Select(design => design[index])]))
            .ToList();
        var each = agents.SelectMany((agent, index) => byDesign.Select(design => (Agent: agent, Results: design[index]))).ToList();
        var economics = new SampleSizeEconomics(year, frameSize, settings);
        var optima = each.SelectMany(one => economics.Optima(one.Agent, one.Results)).ToList();
        var joint = each.Where(
            one => settings.JointAgents.Count == 0 ? one.Agent != Agent.All.Name : settings.JointAgents.Contains(one.Agent));
        return new YearRows(
            [.. evaluations.SelectMany(evaluation => evaluation.Simulations(Measure))],
            [.. evaluations.SelectMany(evaluation => evaluation.Distributions())],
            [.. evaluations.SelectMany(evaluation => evaluation.FriedmanTests())],
            skipped,
            each.ConvertAll(one => economics.Curve(one.Agent, one.Results)),
            optima,
            [.. joint.GroupBy(one => one.Results.Name).SelectMany(design => economics.JointOptima(design.Key, design))],
            [.. SampleSizeEconomics.Advantages(optima)]);
    }
}
