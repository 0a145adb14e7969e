using AdsPipeline.Statistics.Autocorrelation;

namespace AdsPipeline.Stages.Patterns.Autocorrelation;

[Section("patterns", "Tests of how damage is arranged along the transects and on a coarse grid.")]
internal sealed record PatternSettings
{
    [Setting("Random orders behind each p-value.", Min = 19, Max = 999_999)]
    public int Permutations { get; init; } = 9999;

    [Setting("The tail of Moran's I that moran_p measures: greater for clustering, less for alternation, or two_sided.")]
    public Tail Tail { get; init; } = Tail.Greater;

    [Setting("The two-sided level at which the runs test names a pattern and a local statistic a cluster.", Positive = true, Max = 0.5)]
    public double Alpha { get; init; } = 0.05;

    [Setting("Whether local clusters are judged by q, which controls the false discovery rate, instead of p.")]
    public bool Fdr { get; init; }

    [Setting("The side of the coarse grid's cells. Without it, the least of 1, 2, 5, 10 km and so on that gives at most 4,000.", Min = 1)]
    public double? CellM { get; init; }
}
