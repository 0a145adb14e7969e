namespace AdsPipeline.Statistics.Autocorrelation;

/// <summary>Binary spatial weights: which sites border each site.</summary>
internal sealed class Neighbours
{
    private readonly int[][] bySite;

    private Neighbours(IEnumerable<int[]> bySite) => this.bySite = [.. bySite];

    public int Count => bySite.Length;

    public ReadOnlySpan<int> this[int site] => bySite[site];

    /// <summary>Each site borders the one before it and the one after it.</summary>
    public static Neighbours Chain(int count) => Queen([.. Enumerable.Range(0, count).Select(site => (site, 0))]);

    /// <summary>Cells border each other when they share an edge or a corner. A cell that is not listed is nobody's neighbour.</summary>
    public static Neighbours Queen(IReadOnlyList<(int Column, int Row)> cells)
    {
        var sites = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        (int Columns, int Rows)[] steps = [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)];
        return new(cells.Select(cell => steps
            .Select(step => sites.GetValueOrDefault((cell.Column + step.Columns, cell.Row + step.Rows), -1))
            .Where(site => site >= 0)
            .ToArray()));
    }
}
