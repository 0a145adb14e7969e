namespace AdsPipeline.Stages.FollowUp.Adaptive;

internal enum GridDesign
{
    Adaptive,
    Strips,
    Cells,
}

[Table("adaptive_grid", "The grid of counts that adaptive cluster sampling ran on, and whether that sampling pays on it. One row.")]
internal sealed record AdaptiveGridRow(
    [Column("Where the counts came from: survey points, crowns, or a file's name.")] string Source,
    [Column("The year of the survey points or images, where known.")] int? Year,
    [Column("The agent of the survey points; NULL for other sources.")] string? Agent,
    [Column("The side of a cell; NULL where its size on the ground is unknown.")] double? CellM,
    [Column("Strips in the grid (N).")] int Strips,
    [Column("Cells in a strip (M).")] int CellsPerStrip,
    [Column("The count at which a cell grows a network.", "trees")] double MinCount,
    [Column("Networks in the whole grid.")] int Networks,
    [Column("Trees on the whole grid.", "trees")] double TrueTotal,
    [Column("The strips in the sample, 1 being the southernmost, separated by commas.")] string SampledStrips,
    [Column("The simulation's finding, in a sentence.")] string Verdict);

[Table("adaptive_estimate", "One adaptive cluster sample's estimate of the trees on the grid, beside two estimates without adaptation.")]
internal sealed record AdaptiveEstimateRow(
    [Column("adaptive; strips, the same strips without their networks; or cells, as many random cells as adaptive visited.")]
    GridDesign Design,
    [Column("Strips or cells drawn at random.")] long SampleSize,
    [Column("Cells visited, edge cells included.")] long CellsVisited,
    [Column("Trees that entered the estimate.", "trees")] double TreesCounted,
    [Column("Estimated trees on the grid.", "trees")] double Total,
    [Column("Its estimated variance: NULL from one strip, and unbiased, so for adaptive sometimes negative.")] double? TotalVariance,
    [Column("The root of the variance.", "trees")] double? StandardError,
    [Column("The t interval's lower end, at least the trees counted.", "trees")] double? Lower,
    [Column("The t interval's upper end.", "trees")] double? Upper,
    [Column("The total over the cells of the grid.", "trees per cell")] double MeanPerCell,
    [Column("The total over the area of the grid; NULL where the cells' size on the ground is unknown.", "trees per ha")]
    double? TreesPerHa,
    [Column("This estimated variance over adaptive's. It is one sample's figure; adaptive_simulation has the true one.")]
    double? RelativeEfficiency);

[Table("adaptive_network", "The networks that the sampled strips met.")]
internal sealed record AdaptiveNetworkRow(
    [Column("The network's number, from the south.")] int NetworkId,
    [Column("The southernmost strip that it meets.")] int FirstStrip,
    [Column("The northernmost strip that it meets.")] int LastStrip,
    [Column("Cells in the network.")] int Cells,
    [Column("Cells around it that do not meet the condition.")] int EdgeCells,
    [Column("Trees in the network.", "trees")] double Trees,
    [Column("The chance that a sample of this size meets the network.")] double InclusionProbability,
    byte[]? GeomWkb);

[Table("adaptive_simulation",
    "Adaptive cluster sampling against plain strips and random cells, at the same expected number of cells visited.")]
internal sealed record AdaptiveSimulationRow(
    [Column("adaptive, strips or cells.")] GridDesign Design,
    [Column("The mean number of strips or cells drawn.")] double SampleSize,
    [Column("The expected number of cells visited, which is the same for each design.")] double ExpectedCells,
    [Column("Simulated samples.")] int Replicates,
    [Column("Trees on the whole grid.", "trees")] double TrueTotal,
    [Column("The mean of the estimates.", "trees")] double MeanEstimate,
    [Column("The true variance of the estimate, in closed form.")] double ExactVariance,
    [Column("The variance of the simulated estimates.")] double EmpiricalVariance,
    [Column("The mean of the variances that the samples estimated.")] double? MeanEstimatedVariance,
    [Column("The true standard error as a share of the total.", "percent")] double? PercentSe,
    [Column("The share of intervals that held the true total.")] double Coverage,
    [Column("This exact variance over adaptive's; above 1, adaptive sampling is the more precise.")] double? RelativeEfficiency);
