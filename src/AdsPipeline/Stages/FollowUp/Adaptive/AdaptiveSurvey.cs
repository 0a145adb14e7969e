using System.Globalization;
using AdsPipeline.Geo;
using AdsPipeline.Model.Trees;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Adaptive;
using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

/// <summary>One sample of strips on a grid of counts, with the rows that report it.</summary>
internal sealed class AdaptiveSurvey
{
    private readonly AdaptiveSettings settings;
    private readonly RandomSource random;
    private readonly int[] strips;

    public AdaptiveSurvey(MappedCounts map, AdaptiveSettings settings, long seed)
    {
        (Map, this.settings, random) = (map, settings, new RandomSource(seed, "adaptive"));
        Design = new AdaptiveDesign(map.Counts, settings.MinCount);
        var available = map.Counts.Strips;
        if (settings.Strips.Append(settings.SampleSize ?? 0).Max() is var largest && largest > available)
        {
            throw new InputException(settings.SampleSize is null
                ? $"{map.Name}: has {available} strips, so no strip {largest}. Strips are the grid's rows, from 1 in the south."
                : $"{map.Name}: has {available} strips, so {largest} cannot be drawn. Ask for fewer.");
        }

        strips = settings.Strips.Count > 0
            ? [.. settings.Strips.Select(strip => strip - 1)]
            : SimpleRandomDraw.Indices(
                available, settings.SampleSize ?? StripSampleSize.ForError(Design, settings.TargetSe), random.Fork("strips"));
        Array.Sort(strips);
        Networks = [.. Design.Networks.Where(network => network.Span.MeetsAny(strips))];
    }

    public MappedCounts Map { get; }

    public AdaptiveDesign Design { get; }

    /// <summary>Numbered from 1 in the south.</summary>
    public IReadOnlyList<int> StripNumbers => [.. strips.Select(strip => strip + 1)];

    /// <summary>Those that the sample met.</summary>
    public IReadOnlyList<Network> Networks { get; }

    /// <param name="simulation">The rows of <see cref="Simulate"/>.</param>
    public string Verdict(IReadOnlyList<AdaptiveSimulationRow> simulation)
    {
        var adaptive = simulation[0];
        var plain = simulation[1];
        var cells = simulation[2];
        if (adaptive.TrueTotal == 0)
        {
            return "The grid has no trees, so the designs cannot be compared.";
        }

        if (adaptive.ExpectedCells >= Map.Counts.Cells * (1 - 1e-9))
        {
            return "Adaptive sampling visits every cell of this grid, so it saves nothing over a full count.";
        }

        var effort = $"{adaptive.ExpectedCells:N0} of {Map.Counts.Cells:N0} cells visited";
        if (plain.RelativeEfficiency is not { } ratio)
        {
            return plain.ExactVariance > 0
                ? $"Adaptive sampling pays on this grid: for {effort} it has no sampling error, and plain strips have."
                : "Neither adaptive sampling nor plain strips have any sampling error at this effort.";
        }

        var finding = ratio > 1.05 ? "pays" : ratio < 1 / 1.05 ? "does not pay" : "makes little difference";
        var verdict = $"Adaptive sampling {finding} on this grid: for {effort} its standard error is "
            + $"{Percent(adaptive)}, against {Percent(plain)} for plain strips. "
            + $"As many random cells, which cost more travel, give {Percent(cells)}.";

        // Only a shortfall that the simulation's own noise cannot explain is told.
        var noise = 3 * Math.Sqrt(settings.Confidence * (1 - settings.Confidence) / adaptive.Replicates);
        return adaptive.Coverage < settings.Confidence - Math.Max(0.05, noise)
            ? $"{verdict} Its {100 * settings.Confidence:0.##}% intervals held the true total "
                + $"in only {100 * adaptive.Coverage:0}% of samples."
            : verdict;
    }

    /// <summary>Adaptive first.</summary>
    public List<AdaptiveEstimateRow> Estimates(Action<string> warn)
    {
        var adaptive = Design.Estimate(strips);
        if (adaptive.StandardError is null)
        {
            warn(adaptive.Variance is null
                ? "A single strip gives no variance or interval. Sample two or more."
                : "The unbiased variance estimate is negative for this sample, so there is no interval.");
        }
        else if (adaptive.Total == 0 && strips.Length < Map.Counts.Strips)
        {
            warn("The strips met no trees. The estimate and its variance are 0, which does not show that the grid has none.");
        }
        else if (adaptive.Variance == 0 && adaptive.CellsVisited < Map.Counts.Cells)
        {
            warn("The estimated variance is 0, which does not show that the total is exact: cells that were not visited may differ.");
        }

        var randomCells = ConventionalDesigns.FromRandomCells(Map.Counts, Math.Max(adaptive.CellsVisited, 1), random.Fork("cells"));
        var hectares = Map.Counts.Cells * (Map.CellM is { } side ? side * side / Units.SquareMetresPerHectare : (double?)null);
        AdaptiveEstimateRow Row(GridDesign design, TotalEstimate estimate)
        {
            var interval = estimate.Interval(settings.Confidence);
            return new(
                design, estimate.Units, estimate.CellsVisited, estimate.TreesCounted,
                estimate.Total, estimate.Variance, estimate.StandardError,
                interval?.Lower, interval?.Upper, estimate.Total / Map.Counts.Cells, estimate.Total / hectares,
                EqualEffortSimulation.RelativeEfficiency(estimate.Variance, adaptive.Variance));
        }

        return
        [
            Row(GridDesign.Adaptive, adaptive),
            Row(GridDesign.Strips, ConventionalDesigns.FromStrips(Map.Counts, strips)),
            Row(GridDesign.Cells, randomCells),
        ];
    }

    /// <summary>Adaptive, strips and cells, in that order.</summary>
    public List<AdaptiveSimulationRow> Simulate(ParallelOptions parallel)
    {
        var replicates = settings.Replicates ?? EqualEffortSimulation.DefaultReplicates(Map.Counts);
        var run = EqualEffortSimulation.Run(Design, strips.Length, replicates, settings.Confidence, random.Fork("simulation"), parallel);
        var truth = Map.Counts.Total;
        AdaptiveSimulationRow Row(GridDesign design, DesignOutcome outcome) => new(
            design, outcome.Units, outcome.ExpectedCells, replicates, truth,
            outcome.MeanEstimate, outcome.ExactVariance, outcome.EmpiricalVariance,
            outcome.MeanEstimatedVariance, truth > 0 ? 100 * Math.Sqrt(outcome.ExactVariance) / truth : null, outcome.Coverage,
            EqualEffortSimulation.RelativeEfficiency(outcome.ExactVariance, run.Adaptive.ExactVariance));
        return [Row(GridDesign.Adaptive, run.Adaptive), Row(GridDesign.Strips, run.Strips), Row(GridDesign.Cells, run.Cells)];
    }

    /// <summary>Without geometry, in the order of <see cref="Networks"/>.</summary>
    public IEnumerable<AdaptiveNetworkRow> NetworkRows()
    {
        var probabilities = Design.Probabilities(strips.Length);
        return Networks.Select((network, index) => new AdaptiveNetworkRow(
            index + 1, network.Span.First + 1, network.Span.Last + 1, network.Cells.Length, network.EdgeCells.Length, network.Total,
            probabilities.Single(network.Span.Width), null));
    }

    /// <summary>Three figures, so that two errors said to differ never read alike, and a small one never as none.</summary>
    private static string Percent(AdaptiveSimulationRow row)
    {
        var percent = row.PercentSe!.Value;
        var decimals = percent == 0 ? 0 : Math.Clamp(2 - (int)Math.Floor(Math.Log10(percent)), 0, 9);
        return $"{percent.ToString($"F{decimals}", CultureInfo.InvariantCulture)}%";
    }
}
