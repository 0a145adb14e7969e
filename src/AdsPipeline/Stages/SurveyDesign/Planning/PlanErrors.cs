using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling.Estimators;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>
/// The error to expect of each size of plan. A systematic sample's error jumps from one size to the next by luck that will
/// not repeat, so the sizes around each one are pooled, each scaled as simple random sampling's variance would be.
/// </summary>
internal sealed class PlanErrors
{
    private const int PooledEitherSide = 4;
    private const double PooledSpread = 0.15;

    private readonly Backtest backtest;
    private readonly int frameSize;
    private readonly int smallestSize;
    private readonly Func<int, int> keptOfSize;
    private readonly Dictionary<(string Agent, int Size), double[]> known = [];

    /// <param name="keptOfSize">How many lines a plan of each size keeps from an earlier one.</param>
    public PlanErrors(PlanningData data, PlanRequest request, IReadOnlyList<string> plannedFor, int smallestSize, Func<int, int> keptOfSize)
    {
        frameSize = data.Frame.Ids.Length;
        this.smallestSize = smallestSize;
        this.keptOfSize = keptOfSize;

        // A plan that has no raster must not be credited with what rasters did in the past.
        var isAssisted = data.AuxiliaryOf(request.Year) is not null;
        var ranks = data.AllRanks();
        BacktestYear Past(YearSeries year) => new(
            data.Agents.ToDictionary(agent => agent, agent => year.AsPast(year.Of(agent), ranks)),
            isAssisted ? data.AuxiliaryOf(year.Year)?.Values : null);
        var frame = new DesignInputs(data.Frame.Sizes, request.Sampling.Strata);
        backtest = new Backtest(request.Settings.Design, frame, [.. data.Censuses.Select(Past)], plannedFor, request.Seed);
    }

    /// <summary>Null if the agent did no damage in the years that can be judged.</summary>
    public ErrorForecast? Forecast(string agent, int size)
    {
        var years = At(agent, size).Length;
        if (years == 0)
        {
            return null;
        }

        double Scale(int lines) => (double)(frameSize - lines) / lines;
        var step = Math.Max(1, (int)Math.Round(PooledSpread * size / PooledEitherSide));
        var pooled = Enumerable.Range(-PooledEitherSide, (2 * PooledEitherSide) + 1)
            .Select(offset => size + (offset * step))
            .Where(near => near >= smallestSize && near < frameSize)
            .ToList();
        double[] Scaled(int year) =>
            size == frameSize ? [0] : [.. pooled.Select(near => At(agent, near)[year] * Math.Sqrt(Scale(size) / Scale(near)))];
        return new ErrorForecast([.. Enumerable.Range(0, years).Select(Scaled)]);
    }

    private double[] At(string agent, int size)
    {
        if (!known.TryGetValue((agent, size), out var errors))
        {
            errors = backtest.RelativeErrors(agent, size, keptOfSize(size));
            known[(agent, size)] = errors;
        }

        return errors;
    }
}
