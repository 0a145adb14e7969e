using AdsPipeline.Statistics.Sampling.Estimators;

namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>
/// One random sample of transects, and the estimate from it once it has been flown. The same frame, size, seed and
/// design always give the same sample, so draw it again rather than store it. Threads can share one.
/// </summary>
/// <example>
/// <code>
/// var sample = TransectSample.Draw(new SampleFrame(forestHectares), size: 20, seed: 1);
/// var estimate = sample.Estimate([.. sample.Transects.Select(transect => mappedHectares[transect])]);
/// </code>
/// </example>
public sealed class TransectSample
{
    private readonly string design;
    private readonly DesignInputs inputs;
    private readonly SampledLine[] lines;

    private TransectSample(string design, DesignInputs inputs, SampledLine[] lines)
    {
        this.design = design;
        this.inputs = inputs;
        this.lines = lines;
        Transects = [.. lines.Select(line => line.Rank)];
        InclusionProbabilities = [.. lines.Select(line => line.Probability)];
    }

    /// <summary>The transects to fly, as ascending positions in the frame's lists, from 0.</summary>
    public IReadOnlyList<int> Transects { get; }

    /// <summary>The chance that each of <see cref="Transects"/> had of being drawn.</summary>
    public IReadOnlyList<double> InclusionProbabilities { get; }

    /// <summary>Draws the transects to fly.</summary>
    /// <param name="size">From two (two a stratum for stratified designs) up to the number of transects.</param>
    /// <param name="design">One of <see cref="SamplingDesigns.Names"/>, but not the biased <c>pps</c>.</param>
    /// <exception cref="ArgumentException">The frame is not valid, or the design cannot take this size from it.</exception>
    public static TransectSample Draw(SampleFrame frame, int size, long seed, string design = SamplingDesigns.Recommended)
    {
        ArgumentNullException.ThrowIfNull(frame);
        if (frame.Problem() is { } problem)
        {
            throw new ArgumentException(problem, nameof(frame));
        }

        var inputs = frame.Inputs();
        return new TransectSample(design, inputs, LineSelection.Draw(design, inputs, size, new RandomSource(seed, "sample")));
    }

    /// <summary>Estimates the total on the whole frame.</summary>
    /// <param name="observed">
    /// The damage on each of <see cref="Transects"/>. NaN marks one that was missed; its neighbours stand in for it.
    /// </param>
    /// <param name="allAgents">
    /// When one agent is estimated, the damage of all agents on the same transects. It keeps the interval of a rare
    /// agent from being too narrow.
    /// </param>
    /// <exception cref="ArgumentException">A list does not fit the sample, or fewer than two transects were flown.</exception>
    public SampleEstimate Estimate(IReadOnlyList<double> observed, IReadOnlyList<double>? allAgents = null)
    {
        var values = Checked(observed, nameof(observed));
        double[] flownShares = [.. observed.Select(value => double.IsNaN(value) ? 0.0 : 1)];
        if (flownShares.Sum() < 2)
        {
            throw new ArgumentException("An estimate needs two flown transects.", nameof(observed));
        }

        var known = inputs;
        if (allAgents is not null)
        {
            var all = LineSelection.OnFrame(lines, Checked(allAgents, nameof(allAgents)), inputs.FrameSize);
            known = inputs with { AllDamage = new AllDamage(all, DamageHistory.None) };
        }

        var estimate = SurveyEstimator.ForDesign(design, lines, values, flownShares, known);
        return new SampleEstimate(estimate, values.Sum(), isCensus: flownShares.Sum() == inputs.FrameSize);
    }

    private double[] Checked(IReadOnlyList<double> values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        return values.Count == lines.Length && !values.Any(value => value < 0 || double.IsInfinity(value))
            ? [.. values.Select(value => double.IsNaN(value) ? 0 : value)]
            : throw new ArgumentException($"Give {lines.Length} values, none negative or infinite.", name);
    }
}
