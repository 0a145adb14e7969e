using AdsPipeline.Statistics.Density;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>
/// The relative chance that damage falls in each cell. Cells with no risk receive nothing and are not tested.
/// Thread-safe; share one among tests, since it keeps its sampling table.
/// </summary>
public sealed class RiskGrid
{
    private readonly Lazy<CellSampler> sampler;

    /// <param name="values">Row by row, on any scale; NaN counts as zero. The array is kept, so leave it unchanged.</param>
    /// <exception cref="ArgumentException">A value is negative or infinite, or none is positive.</exception>
    public RiskGrid(float[] values, int columns)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (columns <= 0 || values.Length % columns != 0)
        {
            throw new ArgumentException("The values must fill whole rows.", nameof(columns));
        }

        var (atRisk, valid) = (0, true);
        foreach (var value in values)
        {
            atRisk += value > 0 ? 1 : 0;
            valid &= !(value < 0) & (value != float.PositiveInfinity);
        }

        if (!valid || atRisk == 0)
        {
            throw new ArgumentException("Risk must be finite, never negative, and positive somewhere.", nameof(values));
        }

        (Values, Tiling, CellsAtRisk) = (values, new(columns, values.Length / columns), atRisk);
        sampler = new(() => new CellSampler(values, RiskBand.All));
    }

    public int CellsAtRisk { get; }

    internal float[] Values { get; }

    internal Tiling Tiling { get; }

    internal CellSampler Sampler => sampler.Value;

    internal bool IsAtRisk(int column, int row) =>
        (uint)column < Tiling.Columns && (uint)row < Tiling.Rows && Values[(row * Tiling.Columns) + column] > 0;

    /// <summary>Whether the feature adds density to any cell at risk.</summary>
    internal bool IsReachedBy(Footprint footprint, Kernel kernel) =>
        IsAtRisk(footprint.Column, footprint.Row)
        || footprint.Cells.Any(cell => IsAtRisk(cell.Column, cell.Row))
        || IsReachedFrom(footprint.Column, footprint.Row, kernel)
        || footprint.Cells.Any(cell => IsReachedFrom(cell.Column, cell.Row, kernel));

    private bool IsReachedFrom(int column, int row, Kernel kernel)
    {
        var part = new CellBox(column, row, 1, 1).Grow(kernel.Reach).Intersect(Tiling.Whole);
        for (var y = part.Top; y < part.Bottom; y++)
        {
            for (var x = part.Left; x < part.Right; x++)
            {
                if (Values[(y * Tiling.Columns) + x] > 0 && kernel.At(x - column, y - row) > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
