using AdsPipeline.Model.Coverage;
using AdsPipeline.Statistics.Sampling;
using AdsPipeline.Statistics.Sampling.Economics;

namespace AdsPipeline.Stages.SurveyDesign.Sampling;

/// <summary>One year's optimal sample sizes: Ha (2015), chapter 4.</summary>
internal sealed class SampleSizeEconomics(int year, int frameSize, SamplingSettings settings)
{
    private readonly double transectCost = settings.TransectCost ?? 1;

    public static IEnumerable<DesignCostAdvantage> Advantages(IEnumerable<OptimalSampleSize> optima) =>
        from rivals in optima.Where(optimum => optimum.LossPlusCost is not null)
            .GroupBy(optimum => (optimum.Agent, optimum.T, optimum.Method))
        from later in rivals.Index()
        from baseline in rivals.Take(later.Index)
        select new DesignCostAdvantage(
            baseline.Year, baseline.Agent, baseline.T, baseline.Method, later.Item.Design, baseline.Design,
            (baseline.LossPlusCost - later.Item.LossPlusCost)!.Value);

    public SamplingErrorCurve Curve(string agent, SimulatedDesign design) => new(
        year, agent, design.Name, frameSize, design.Cv, design.Fitted?.A, design.Fitted?.B, design.Goodness,
        design.Fitted?.EffectiveSampleSize,
        design is { Cv: > 0 and { } cv, Fitted: { } curve } && curve.SizeAtTwentiethOf(cv) is > 0 and var size ? size : null,
        design.Cv > 0 ? design.Fitted?.A / design.Cv : null);

    public IEnumerable<OptimalSampleSize> Optima(string agent, SimulatedDesign design) =>
        Solve(design.Name, design.HasDamage ? [design] : [])
            .Select(best => new OptimalSampleSize(year, agent, design.Name, best.T, best.Method, best.Size, best.Value));

    /// <param name="agents">One design's results for each of the agents that share the flight.</param>
    public IEnumerable<JointSampleSize> JointOptima(string design, IEnumerable<(string Agent, SimulatedDesign Results)> agents)
    {
        var damaging = agents.Where(one => one.Results.HasDamage).ToList();
        var names = string.Join(',', damaging.Select(one => one.Agent));
        return Solve(design, damaging.ConvertAll(one => one.Results))
            .Select(best => new JointSampleSize(year, names, design, best.T, best.Method, best.Size, best.Value));
    }

    private IEnumerable<(double T, OptimumMethod Method, int? Size, double? Value)> Solve(string design, List<SimulatedDesign> series)
    {
        var curves = series.Select(one => one.Fitted).OfType<ErrorCurve>().ToList();
        foreach (var t in settings.T)
        {
            var balance = new LossPlusCost(frameSize, SamplingDesigns.SmallestSize(design, settings.Strata), t);
            (int Size, double Value)? fitted = curves.Count == 0 || curves.Count < series.Count ? null
                : curves is [var only] ? balance.Optimum(only)
                : balance.Optimum(size => curves.Sum(curve => curve.At(size)));
            (int Size, double Value)? exact = series.Count == 0 ? null : balance.Optimum(size => series.Sum(one => one.TrueError.At(size)));
            yield return (t, OptimumMethod.Exponential, fitted?.Size, fitted?.Value * transectCost);
            yield return (t, OptimumMethod.Exact, exact?.Size, exact?.Value * transectCost);
        }
    }
}
