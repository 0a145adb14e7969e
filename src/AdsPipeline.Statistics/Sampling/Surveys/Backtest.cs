using AdsPipeline.Statistics.Sampling.Designs;
using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>
/// The error to expect from a plan, judged by making the same plan for each recent census from the years before it.
/// No year is judged with a design that has seen it.
/// </summary>
internal sealed class Backtest
{
    public const int YearsJudged = 10;

    // For designs with no closed form. The error is then known to about 3%.
    private const int Draws = 500;

    private readonly string design;
    private readonly long seed;
    private readonly List<(DesignInputs Inputs, Dictionary<string, (DamageHistory Past, double[] Truth)> Agents)> years = [];

    /// <param name="censuses">Each agent's values in the same years, oldest first; NaN where not flown.</param>
    public Backtest(
        string design, DesignInputs frame, IReadOnlyDictionary<string, double[][]> censuses, IReadOnlyList<string> plannedFor, long seed)
    {
        (this.design, this.seed) = (design, seed);
        var count = censuses.Values.FirstOrDefault()?.Length ?? 0;
        for (var year = Math.Max(0, count - YearsJudged); year < count; year++)
        {
            var agents = censuses.ToDictionary(
                agent => agent.Key,
                agent => (
                    Past: new DamageHistory(agent.Value[..year], frame.Forest),
                    Truth: new DamageHistory([agent.Value[year]], frame.Forest).Latest ?? []));
            years.Add((frame with { PlannedFor = [.. plannedFor.Select(agent => agents[agent].Past)] }, agents));
        }
    }

    /// <summary>The relative root-mean-square error in each judged year in which the agent did damage.</summary>
    /// <param name="kept">How many of the lines come from an earlier survey; see <see cref="LineSelection.DrawKeeping"/>.</param>
    public double[] RelativeErrors(string agent, int size, int kept = 0) =>
    [
        .. years.Where(year => year.Agents[agent].Truth.Sum() > 0).Select(year =>
        {
            var (past, truth) = year.Agents[agent];
            var inputs = year.Inputs with { Estimated = past };
            double Panel(string name, int lines) =>
                lines == 0 ? 0 : Math.Pow((double)lines / size, 2) * SquaredError(name, inputs, lines, truth);
            return Math.Sqrt(Panel("systematic", kept) + Panel(design, size - kept)) / truth.Sum();
        }),
    ];

    private double SquaredError(string name, DesignInputs inputs, int size, double[] truth)
    {
        var sized = SamplingDesigns.Create(name, inputs, size);
        if (sized.IsUnbiased && sized.ExactVariance(truth) is { } exact)
        {
            return exact;
        }

        var total = truth.Sum();
        return sized.Draw(new RandomSource(seed, "backtest", name).Fork(size), Draws).Chunk(size)
            .Average(sample => Math.Pow(sized.Estimate(sample, SeriesMoments.Take(truth, sample)).Total - total, 2));
    }
}
