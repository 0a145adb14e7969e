namespace AdsPipeline.Stages.Patterns.CellTrends;

[Section("trends", "Where damage is emerging, persisting or fading, on the cells of `grid`.")]
internal sealed record CellTrendSettings
{
    // In fewer than five, even a steady rise does not reach the Mann-Kendall test's critical value.
    [Setting("The fewest surveys of a cell that give it a class.", Min = 5, Max = 100)]
    public int MinSurveys { get; init; } = 8;

    [Setting("How many cells to each side of a cell are its neighbours.", Min = 1, Max = 10)]
    public int ReachCells { get; init; } = 1;
}
