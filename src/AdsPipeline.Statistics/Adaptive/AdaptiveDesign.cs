namespace AdsPipeline.Statistics.Adaptive;

/// <summary>
/// Strip adaptive cluster sampling (Coggins, Coops and Wulder 2010): strips are drawn at random without replacement, and every cell
/// that meets the condition brings in its four neighbours. A cell that does not meet it is a network of one: its trees count when
/// its own strip is drawn, and not when it is seen as an edge cell. Safe for use by several threads.
/// </summary>
public sealed class AdaptiveDesign
{
    private readonly SpanAmount[] trees;
    private readonly SpanAmount[] cells;

    /// <param name="minCount">The condition: a cell with at least this count grows a network.</param>
    public AdaptiveDesign(CountGrid grid, double minCount = 1)
    {
        if (!double.IsFinite(minCount) || minCount <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(minCount), minCount, "Must be above zero.");
        }

        (Grid, MinCount) = (grid, minCount);
        Networks = Network.FindAll(grid, minCount);
        trees = SpanAmount.Merge(Networks.Select(network => new SpanAmount(network.Span, network.Total)).Concat(TreesOutsideNetworks()));
        cells = SpanAmount.Merge(CellsBySpan());
    }

    internal CountGrid Grid { get; }

    internal double MinCount { get; }

    internal IReadOnlyList<Network> Networks { get; }

    /// <summary>The Horvitz–Thompson estimate from the given distinct strips, numbered from 0.</summary>
    public TotalEstimate Estimate(IEnumerable<int> strips)
    {
        int[] sorted = [.. strips.Order()];
        if (sorted.Length == 0 || sorted[0] < 0 || sorted[^1] >= Grid.Strips || sorted.Distinct().Count() < sorted.Length)
        {
            throw new ArgumentException($"Needs one or more distinct strips from 0 to {Grid.Strips - 1}.", nameof(strips));
        }

        return Estimate(sorted, Probabilities(sorted.Length));
    }

    /// <summary>The true variance of the estimate over all samples of this many strips.</summary>
    public double ExactVariance(int sampleSize) => Probabilities(sampleSize).ExactVariance(trees);

    /// <summary>The mean number of distinct cells visited, edge cells included, over all samples of this many strips.</summary>
    public double ExpectedCells(int sampleSize)
    {
        var probabilities = Probabilities(sampleSize);
        return cells.Sum(part => part.Amount * probabilities.Single(part.Span.Width));
    }

    internal InclusionProbabilities Probabilities(int sampleSize) => new(Grid.Strips, sampleSize);

    internal TotalEstimate Estimate(int[] sortedStrips, InclusionProbabilities probabilities)
    {
        var found = Array.FindAll(trees, part => part.Span.MeetsAny(sortedStrips));
        double? variance =
            sortedStrips.Length == Grid.Strips ? 0 : sortedStrips.Length > 1 ? probabilities.EstimatedVariance(found) : null;
        var visited = cells.Sum(part => part.Span.MeetsAny(sortedStrips) ? part.Amount : 0);
        return new(probabilities.Total(found), variance, sortedStrips.Length, (long)visited, found.Sum(part => part.Amount));
    }

    private static SpanAmount InStrip(int strip, double amount) => new(new(strip, strip), amount);

    private IEnumerable<SpanAmount> TreesOutsideNetworks() => Enumerable.Range(0, Grid.Occupied.Length)
        .Where(index => Grid.Occupied[index] < MinCount)
        .Select(index => InStrip(Grid.CellAt(index).Strip, Grid.Occupied[index]));

    private IEnumerable<SpanAmount> CellsBySpan()
    {
        var plainCells = Grid.StripCells.ToArray();
        foreach (var network in Networks)
        {
            Array.ForEach(network.Cells, cell => plainCells[cell.Strip]--);
            yield return new(network.Span, network.Cells.Length);
        }

        foreach (var (cell, span) in Network.EdgeSpans(Networks))
        {
            plainCells[cell.Strip]--;
            yield return new(span, 1);
        }

        for (var strip = 0; strip < plainCells.Length; strip++)
        {
            yield return InStrip(strip, plainCells[strip]);
        }
    }
}
