using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>An earlier year: each agent's damage, and the auxiliary values that a plan for it could have used.</summary>
internal sealed record BacktestYear(IReadOnlyDictionary<string, PastSurvey> Agents, double[]? Auxiliary = null);

/// <summary>
/// The error to expect from a plan, judged by making the same plan for each recent survey from the years before it.
/// No year is judged with a design that has seen it.
/// </summary>
internal sealed class Backtest
{
    public const int YearsJudged = 10;

    // For designs with no closed form. The error is then known to about 3%.
    private const int Draws = 500;

    private readonly string design;
    private readonly long seed;
    private readonly List<JudgedYear> years = [];

    /// <param name="surveys">Oldest first, each with the same agents.</param>
    public Backtest(
        string design, DesignInputs frame, IReadOnlyList<BacktestYear> surveys, IReadOnlyList<string> plannedFor, long seed)
    {
        this.design = design;
        this.seed = seed;
        var judged = surveys.Index().Where(year => !year.Item.Agents.Values.Any(survey => survey.IsFragment));
        foreach (var (index, year) in judged.TakeLast(YearsJudged))
        {
            var pasts = year.Agents.Keys.ToDictionary(
                agent => agent,
                agent => DamageHistory.Of(surveys.Take(index).Select(earlier => earlier.Agents[agent]), frame.Forest));
            var inputs = frame with { PlannedFor = [.. plannedFor.Select(agent => pasts[agent])], Auxiliary = year.Auxiliary };
            years.Add(new JudgedYear(inputs, pasts, year.Agents));
        }
    }

    /// <summary>The relative root-mean-square error in each judged year in which the agent did damage.</summary>
    /// <param name="kept">How many of the lines come from an earlier survey; see <see cref="LineSelection.DrawKeeping"/>.</param>
    public double[] RelativeErrors(string agent, int size, int kept = 0) =>
    [
        .. years.Where(year => year.Truths[agent].MappedTotal() > 0).Select(year => RelativeError(year, agent, size, kept)),
    ];

    private double RelativeError(JudgedYear year, string agent, int size, int kept)
    {
        var survey = year.Truths[agent];
        var inputs = year.Inputs with { Estimated = year.Pasts[agent] };
        double[] truth = [.. Enumerable.Range(0, inputs.FrameSize).Select(survey.Mapped)];
        double Panel(string name, int lines) =>
            lines == 0 ? 0 : Math.Pow((double)lines / size, 2) * SquaredError(name, inputs, lines, truth);

        // Only flown ground is judged. Had the rest been like it, the total and its variance would both have been larger.
        var flownShare = survey.FlownPartOf(inputs.Forest) / inputs.Forest.Sum();
        return Math.Sqrt(flownShare * (Panel("systematic", kept) + Panel(design, size - kept))) / truth.Sum();
    }

    private double SquaredError(string name, DesignInputs inputs, int size, double[] truth)
    {
        var sized = SamplingDesigns.Create(name, inputs, size);
        if (sized.IsUnbiased && sized.ExactVariance(truth) is { } exact)
        {
            return exact;
        }

        var total = truth.Sum();
        if (sized is SystematicDesign systematic && sized.FrameSize <= Draws)
        {
            var (mean, variance) = systematic.Enumerate(truth);
            return variance + Math.Pow(mean - total, 2);
        }

        return sized.Draw(new RandomSource(seed, "backtest", name).Fork(size), Draws).Chunk(size)
            .Average(sample => Math.Pow(sized.Estimate(sample, SeriesMoments.Take(truth, sample)).Total - total, 2));
    }

    private sealed record JudgedYear(
        DesignInputs Inputs, Dictionary<string, DamageHistory> Pasts, IReadOnlyDictionary<string, PastSurvey> Truths);
}
